import { addMember, carryOut, pay } from './app.ts'
import { until } from './until.ts'

/** A member who has prepared their computer and registered a validator of their name. */
export async function addCandidate(signer, name, options = {}) {
  const party = await addMember(signer, name, options)
  await pay(signer, party, '5000')
  await party.ask('signer.prepare')
  await carryOut(party, 'validator.planRegister', { name, stake: '2000' })
  return party
}

/** Loopback is never announced, so on one computer the two are told of each other. */
export async function introduce(party, to) {
  await party.call('provider.add', { url: (await to.call('node.status', {})).url })
}

/** Waits for a `signer.status` that `matches`, and returns it. It asks for rounds, which otherwise take ten seconds. */
export const moveOf = (party, matches) =>
  until(async () => {
    await party.call('network.sync', {}).catch(() => {})
    const move = await party.ask('signer.status')
    return matches(move) && move
  }, `a move with ${matches}`)

export const untilSigning = (party) =>
  until(async () => (await party.call('node.status', {})).signing, `${party.wallet} to sign`)

export async function offerTo(from, to) {
  await carryOut(from, 'signer.planOffer', { to: to.wallet })
  await moveOf(to, ({ offer, checks }) => offer?.here && checks[0].state === 'good')
}

/** A whole move between two parties on loopback. */
export async function moveSigner(from, to) {
  await introduce(from, to)
  await offerTo(from, to)
  await carryOut(to, 'signer.planAccept', {})
  await untilSigning(to)
  await moveOf(from, ({ switchOff }) => switchOff?.safe)
}
