import { expect, it } from 'vitest'
import { until } from '../support/until.ts'
import { getJson, startCluster } from './cluster.ts'

it('elects a validator whose power lies between 2^31 and 2^32', async () => {
  const { validators } = await startCluster(1, { supply: '3000', heartbeatSeconds: 1, epochSeconds: 1 })
  const [{ gateway }] = validators
  try {
    const powerNow = async () =>
      Number((await getJson(gateway, '/validators')).result?.validators[0].voting_power)
    expect(await until(async () => (await powerNow()) > 3e9 && powerNow(), 'a reward', 30_000)).toBeLessThan(
      2 ** 32,
    )
  } finally {
    await validators[0].stop()
  }
})
