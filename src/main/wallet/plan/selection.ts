import { sumOf } from '../formats.ts'

/**
 * Picks coins until they cover `need`, which grows with their number: the largest first, and last the
 * smallest that is enough. So a transaction has the fewest inputs, which both costs and reveals least.
 * `coins` are ascending by amount. Gives nothing if all of them fall short.
 */
export function selectCoins<Coin extends { amount: bigint }>(
  coins: readonly Coin[],
  forced: readonly Coin[],
  need: (inputs: number) => bigint,
): Coin[] | undefined {
  const picked = [...forced]
  let total = sumOf(picked)
  for (let largest = coins.length - 1; picked.length === 0 || total < need(picked.length); largest--) {
    if (largest < 0) return undefined
    const missing = need(picked.length + 1) - total
    const coin =
      coins[largest]!.amount >= missing ? coins.find(({ amount }) => amount >= missing)! : coins[largest]!
    picked.push(coin)
    total += coin.amount
  }
  return picked
}
