// Writes the part of the kernel that must be unrolled: products and carries in the field of 2^255 − 19, and
// the curve's constants as limbs. src/main/crypto/kernel/assembly/field.ts describes the representation.

const P = 2n ** 255n - 19n
const LIMBS = 12
const limbs = Array.from({ length: LIMBS }, (_, i) => i)

/** Limb i is a multiple of 2^offset(i). */
const offset = (i: number) => Math.ceil((255 * i) / LIMBS)
/** 2^255 ≡ 19. */
const WRAP = 19 * 2 ** -255

/** Four chains side by side, since each carry must wait for the one before it. */
const CARRY_ORDER = [0, 1, 2, 3].flatMap((step) => [0, 3, 6, 9].map((start) => (start + step) % LIMBS))
/** The most that the sizes of two factors may multiply to. */
const MAX_SIZE_PRODUCT = 16

/** Follows the largest possible limbs through a product and its carries. Throws if a double would round. */
function proveExact(): void {
  const unit = limbs.map((i) => 2 ** (offset(i + 1) - 1) * 1.01)
  const bound = limbs.map(() => 0)
  for (const i of limbs) {
    for (const j of limbs) {
      bound[(i + j) % LIMBS]! += MAX_SIZE_PRODUCT * unit[i]! * unit[j]! * (i + j < LIMBS ? 1 : WRAP)
    }
  }
  for (const i of CARRY_ORDER) {
    if (limbs.some((k) => bound[k]! >= 2 ** (offset(k) + 53))) throw new Error('A limb can lose precision.')
    const kept = 2 ** (offset(i + 1) - 1)
    bound[(i + 1) % LIMBS]! += (bound[i]! + kept) * (i + 1 < LIMBS ? 1 : WRAP)
    bound[i] = kept
  }
  if (limbs.some((i) => bound[i]! > unit[i]!)) throw new Error('A carried limb can exceed its size.')
}

const float = (value: number) => value.toExponential()
/** Constants are loaded from memory, since V8 rebuilds a vector literal at every use. */
const vectors = (values: number[]) => `memory.data<f64>([${values.map(float).join(', ')}], 16)`
const load = (pointer: string, i: number) => `v128.load(${pointer}, ${16 * i})`

/** Adding and taking away 3·2^(51 + e) rounds to a multiple of 2^e. */
const rounder = (i: number) => 3 * 2 ** (51 + offset(i))

function carryAndStore(): string[] {
  const carries = CARRY_ORDER.flatMap((i) => [
    `c = ${load('ROUNDERS', i + 1)}`,
    `c = f64x2.sub(f64x2.add(h${i}, c), c)`,
    `h${i} = f64x2.sub(h${i}, c)`,
    i + 1 < LIMBS ? `h${i + 1} = f64x2.add(h${i + 1}, c)` : `h0 = f64x2.relaxed_madd(c, v128.load(WRAP), h0)`,
  ])
  return ['let c: v128', ...carries, ...limbs.map((i) => `v128.store(out, h${i}, ${16 * i})`)]
}

/**
 * Sums the products a[i]·b[j] by columns. It goes two rows at a time, so that the twelve columns, two limbs
 * of `a` and one of `b` fill the registers exactly and each load serves twice. A square takes each product
 * off the diagonal once, doubled. Every result is exact, so it cannot matter whether multiply-add is fused.
 */
function products(b: 'a' | 'b'): string[] {
  const isSquare = b === 'a'
  const lines = ['let row0: v128, row1: v128, limb: v128']
  const started = new Set<string>()
  for (let top = 0; top < LIMBS; top += 2) {
    lines.push(`row0 = ${load('a', top)}`, `row1 = ${load('a', top + 1)}`)
    for (const j of limbs.slice(isSquare ? top : 0)) {
      const rows = [top, top + 1].filter((i) => !isSquare || i <= j)
      for (const i of rows) {
        const row = `row${i - top}`
        if (j === Math.max(isSquare ? i : 0, LIMBS - i))
          lines.push(`${row} = f64x2.mul(${row}, v128.load(WRAP))`)
        if (isSquare && j === i + 1) lines.push(`${row} = f64x2.add(${row}, ${row})`)
      }
      lines.push(`limb = ${load(b, j)}`)
      for (const i of rows) {
        const [column, factors] = [`h${(i + j) % LIMBS}`, `row${i - top}, limb`]
        const isFirst = !started.has(column)
        lines.push(
          isFirst
            ? `let ${column} = f64x2.mul(${factors})`
            : `${column} = f64x2.relaxed_madd(${factors}, ${column})`,
        )
        started.add(column)
      }
    }
  }
  return lines
}

const routine = (name: string, inputs: string[], body: string[]) =>
  `export function ${name}(${['out', ...inputs].map((pointer) => `${pointer}: usize`).join(', ')}): void {
  ${[...body, ...carryAndStore()].join('\n  ')}
}`

/** Balanced limbs of an integer of absolute value below p. */
function limbsOf(value: bigint): number[] {
  let rest = value > P / 2n ? value - P : value < -P / 2n ? value + P : value
  return limbs.map((i) => {
    const limb = i + 1 < LIMBS ? BigInt.asIntN(offset(i + 1), rest) : rest
    rest -= limb
    return Number(limb)
  })
}

function constant(name: string, first: bigint, second = first): string {
  const lanes = [limbsOf(first % P), limbsOf(second % P)]
  return `export const ${name} = ${vectors(limbs.flatMap((i) => lanes.map((lane) => lane[i]!)))}`
}

// RFC 9496, section 4.1.
const D = 37095705934669439343138083508754565189542113879843219016388785533085940283555n
const CONSTANTS = {
  ZERO: 0n,
  ONE: 1n,
  MINUS_ONE: -1n,
  D,
  SQRT_M1: 19681161376707505956807079304988542015446066515923890162744021073123829784752n,
  SQRT_AD_MINUS_ONE: 25063068953384623474111414158702152701244531502492656460079210482610430750235n,
  INVSQRT_A_MINUS_D: 54469307008909316920995813868745141605393597292927456921205312896311721017578n,
  ONE_MINUS_D_SQ: 1n - D * D,
  D_MINUS_ONE_SQ: (D - 1n) ** 2n,
}

export function unrolledSource(): string {
  proveExact()
  return [
    `export const OFFSETS = memory.data<i32>([${[...limbs, LIMBS].map(offset).join(', ')}])`,
    `export const ROUNDERS = ${vectors([...limbs, LIMBS].flatMap((i) => [rounder(i), rounder(i)]))}`,
    `const WRAP = ${vectors([WRAP, WRAP])}`,
    ...Object.entries(CONSTANTS).map(([name, value]) => constant(name, value)),
    constant('TWO_D_AND_TWO', 2n * D, 2n),
    routine('mul', ['a', 'b'], products('b')),
    routine('square', ['a'], products('a')),
    routine(
      'carry',
      ['a'],
      limbs.map((i) => `let h${i} = ${load('a', i)}`),
    ),
  ].join('\n')
}
