import { expect, it, onTestFinished } from 'vitest'
import { carryOut, foundNetwork, pay } from '../support/app.ts'
import { addCandidate, moveSigner } from '../support/signer-move.ts'
import { until } from '../support/until.ts'

it('a signer that took the network over hands it to CometBFT, after which there is no signer to move', async () => {
  const founder = await foundNetwork()
  const dana = await addCandidate(founder, 'dana')
  onTestFinished(() => Promise.all([founder.close(), dana.close()]))
  await moveSigner(founder, dana)
  await carryOut(founder, 'validator.planRetire', {
    validator: (await founder.ask('signer.status')).candidates[0].id,
  })
  await carryOut(dana, 'validator.planHandOver', {})
  await until(async () => (await dana.call('node.status', {})).peerAddress, 'CometBFT to start')
  await pay(founder, dana, '5')
  expect((await founder.call('network.list', {})).data[0].engine).toBe('cometbft')
  await expect(dana.ask('signer.planOffer', { to: 'Founder' })).rejects.toMatchObject({
    code: 'not_embedded',
  })
})
