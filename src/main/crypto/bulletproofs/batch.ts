import { isIdentity, multiScalarVartime, subtract, type Point } from '../group.ts'
import { reduce } from '../scalar.ts'

/** The claim that Σ weights[i]·points[i] is the identity. Weights need not be reduced. */
export interface Equation {
  weights: bigint[]
  points: Point[]
}

/** Sums the equations in one multi-scalar multiplication. A point that several share is multiplied once. */
function residue(equations: readonly Equation[]): Point {
  const terms = new Map<Point, bigint>()
  for (const { weights, points } of equations) {
    points.forEach((point, i) => terms.set(point, (terms.get(point) ?? 0n) + weights[i]!))
  }
  return multiScalarVartime(Array.from(terms.values(), reduce), [...terms.keys()])
}

/** Halves a failing batch until the false equations stand alone. One half's sum gives the other's. */
function findFalse(equations: readonly Equation[], total: Point): Equation[] {
  if (isIdentity(total)) return []
  if (equations.length === 1) return [...equations]
  const first = equations.slice(0, equations.length >> 1)
  const firstTotal = residue(first)
  return [
    ...findFalse(first, firstTotal),
    ...findFalse(equations.slice(first.length), subtract(total, firstTotal)),
  ]
}

/**
 * Says which equations hold; a missing one does not. Each must already be scaled by its own fresh random
 * weight, or two false ones could cancel.
 */
export function checkEquations(equations: readonly (Equation | undefined)[]): boolean[] {
  const present = equations.filter((equation) => equation !== undefined)
  const untrue = new Set(findFalse(present, residue(present)))
  return equations.map((equation) => equation !== undefined && !untrue.has(equation))
}
