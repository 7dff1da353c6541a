import { cpSync } from 'node:fs'
import { PASSWORD, startApp } from './app.ts'
import { scratchFolder } from './scratch.ts'
import { until } from './until.ts'

/** The operator's word that a copied home is the only signer, whatever its key has signed elsewhere. */
export async function resumeSigner(call, network = undefined) {
  const word = { network, waitSeconds: 0, confirm: true, abandon: true }
  let recovery = await call('network.recover', word)
  if (recovery.hold?.reason === 'clock') recovery = await call('network.recover', word)
  if (!recovery.signing) throw new Error(`It does not sign: ${recovery.hold?.message}`)
  return recovery
}

/** A copy of a home on which nothing runs. */
export function copyHome(home, to = scratchFolder()) {
  cpSync(home, to, { recursive: true })
  return to
}

/** Starts a party's app again, in its own home or in a copy, and unlocks its wallet. */
export async function reopen(party, options = {}, home = party.home) {
  const running = await startApp(home, options)
  const ask = (method, params = {}) => running.call(method, { wallet: party.wallet, ...params })
  await ask('wallet.unlock', { password: PASSWORD })
  return { ...party, ...running, ask }
}

/** Waits for a hold that `matches`, and returns it. */
export const holdOf = (party, matches = (_hold) => true) =>
  until(async () => {
    const { hold } = await party.call('node.status', {})
    return hold && matches(hold) && hold
  }, `a hold with ${matches}`)
