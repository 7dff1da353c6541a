import { parse } from 'csv-parse/sync'
import { expect } from 'vitest'
import { textOf, unitsOf } from './stage.ts'

const RELEASED =
  'time,height,kind,account,asset,amount,fee,balance,address,label,memo,note,transaction,assetId'

/** The sum of some columns over some lines, in units. */
export const sumOf = (lines, ...columns) =>
  lines.reduce((sum, line) => columns.reduce((inner, column) => inner + unitsOf(line[column]), sum), 0n)

function checkSums(lines, { total, staked, unbonding }) {
  const [balances, isCoin] = [{}, ({ assetId }) => assetId === 'native']
  let stake = 0n
  for (const line of lines) {
    balances[line.assetId] = (balances[line.assetId] ?? 0n) + unitsOf(line.amount) - unitsOf(line.fee)
    stake += sumOf([line], 'principalStaked', 'rewardEarned', 'commissionEarned')
    stake -= sumOf([line], 'principalWithdrawn', 'rewardWithdrawn', 'slashed', 'stakeFee')
    expect(unitsOf(line.balance)).toBe(balances[line.assetId])
    expect(unitsOf(line.stakeBalance)).toBe(isCoin(line) ? stake : 0n)
    if (line.kind === 'withdraw' && line.position && line.amount !== '0')
      expect(sumOf([line], 'principalWithdrawn', 'rewardWithdrawn')).toBe(unitsOf(line.amount))
  }
  expect([stake, balances.native + stake]).toEqual([unitsOf(staked) + unitsOf(unbonding), unitsOf(total)])
}

/** A wallet's export. Unless a filter leaves lines out, they are checked to add up to its balance. */
export async function statementOf({ ask }, { account, ...filter } = {}) {
  await ask('wallet.sync')
  const text = textOf(await ask('history.export', { account, ...filter }))
  const lines = parse(text, { columns: true, bom: true })
  expect(text.slice(1, RELEASED.length + 2)).toBe(`${RELEASED},`)
  expect(lines.map(({ time }) => time)).toEqual(lines.map(({ time }) => time).sort())
  if (Object.keys(filter).length === 0) checkSums(lines, await ask('balance.get', { account }))
  return lines
}
