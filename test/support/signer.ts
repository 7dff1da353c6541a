/** The operator's word that a copied home is the only signer, whatever its key has signed elsewhere. */
export async function resumeSigner(call, network = undefined) {
  const word = { network, waitSeconds: 0, confirm: true, abandon: true }
  let recovery = await call('network.recover', word)
  if (recovery.hold?.reason === 'clock') recovery = await call('network.recover', word)
  if (!recovery.signing) throw new Error(`It does not sign: ${recovery.hold?.message}`)
  return recovery
}
