// Seeded changes to valid input: blind ones to its bytes, and ones that keep JSON well formed to reach what is inside.

const EDGE_BYTES = [0, 1, 0x7f, 0x80, 0xfe, 0xff]
const EDGE_TEXTS = [
  '',
  ' ',
  '\0',
  '"',
  '\n',
  ',',
  ';',
  '-1',
  '1e999',
  '%',
  '\ud800',
  '\ufeff',
  '9'.repeat(400),
  '['.repeat(20_000),
  '__proto__',
]
const EDGE_VALUES = [
  ...EDGE_TEXTS,
  null,
  true,
  0,
  -1,
  0.5,
  2 ** 32,
  2 ** 53,
  1e308,
  '18446744073709551616',
  [],
  {},
  [[]],
  Array(5000).fill(0),
]

export function mutator(random) {
  const below = (count) => Buffer.from(random(4)).readUInt32BE() % Math.max(1, count)
  const pick = (items) => items[below(items.length)]

  function changeBytes(bytes) {
    // Lengths and tags gather near the start.
    const at = below(below(2) ? bytes.length : Math.min(bytes.length, 64))
    const span = 1 + below(pick([2, 8, 64, 1024]))
    const splice = (removed, ...added) =>
      Buffer.concat([bytes.subarray(0, at), ...added, bytes.subarray(at + removed)])
    return pick([
      () => splice(1, Buffer.of((bytes[at] ?? 0) ^ (1 << below(8)))),
      () => splice(1, Buffer.of(pick(EDGE_BYTES))),
      () => splice(span, Buffer.alloc(span, pick(EDGE_BYTES))),
      () => splice(span, random(span)),
      () => splice(span),
      () => splice(bytes.length),
      () => splice(0, Buffer.from(pick(EDGE_TEXTS))),
      () => splice(0, ...Array(1 + below(50)).fill(bytes.subarray(at, at + span))),
    ])()
  }

  function changeValue(value) {
    const keys = typeof value === 'object' && value !== null ? Object.keys(value) : []
    if (keys.length > 0 && below(8) > 0) {
      const key = pick(keys)
      const copy = Array.isArray(value) ? [...value] : { ...value }
      copy[key] = below(10) === 0 ? undefined : changeValue(value[key])
      return copy
    }
    if (Array.isArray(value) && below(2)) return [...value, ...value]
    const encoding = ['hex', 'base64'].find(
      (name) =>
        typeof value === 'string' &&
        Buffer.from(value, name).toString(name).toLowerCase() === value.toLowerCase(),
    )
    return encoding && below(4) > 0
      ? changeBytes(Buffer.from(value, encoding)).toString(encoding)
      : pick(EDGE_VALUES)
  }

  return (samples, isJson) => {
    let bytes = Buffer.from(pick(samples))
    if (isJson && below(4) > 0) bytes = Buffer.from(JSON.stringify(changeValue(JSON.parse(bytes))))
    else for (let changes = 1 + below(3); changes > 0; changes--) bytes = changeBytes(bytes)
    return new Uint8Array(bytes)
  }
}
