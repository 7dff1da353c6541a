// The rules that a transaction meets or fails by its form alone, whatever the state.
import { SottoError } from '../../../shared/errors.ts'
import { recordBytes } from '../../crypto/sender-record.ts'
import { typeOf } from '../actions.ts'
import { hexOf } from '../fields.ts'
import { MIN_OUTPUTS } from '../limits.ts'
import { bundlesOf, keyImagesOf, type Transaction } from './transaction.ts'

function misshapen(reason: string): never {
  throw new SottoError('invalid_shape', `This transaction is not well formed: ${reason}.`)
}

function checkNativeBundle({ native, action }: Transaction): void {
  const type = action && typeOf(action)
  if (!native) {
    if (!type?.positionMayPay) misshapen('it lacks a native bundle')
  } else if (native.inputs.length === 0) {
    if (type?.coins?.direction !== 'in') misshapen('no input pays its fee')
  } else if (type?.signer === 'genesis') misshapen('an action of the genesis has no inputs')
}

/** Only a ring shows that a blinded tag is honest, so a token bundle without one must bring a token in, in public. */
function checkTokenBundle({ token, action }: Transaction): void {
  const direction = action && typeOf(action).token?.direction
  if (direction === 'in') {
    if (token?.inputs.length !== 0) misshapen('this action has a token bundle without inputs')
  } else if (token?.inputs.length === 0) {
    throw new SottoError('unproven_tag', 'A token bundle without inputs must issue a new token.')
  } else if (direction === 'out') {
    if (!token) misshapen('this action needs a token bundle')
  } else if (token && action) misshapen('this action moves no tokens')
}

function checkRing(ring: number[]): void {
  if (new Set(ring).size < ring.length) {
    throw new SottoError('repeated_ring_member', 'A ring names the same note twice.')
  }
  if (ring.some((index, i) => i > 0 && index < ring[i - 1]!)) {
    throw new SottoError('invalid_encoding', "A ring's members are not in ascending order.")
  }
}

export function checkShape(transaction: Transaction): void {
  checkNativeBundle(transaction)
  checkTokenBundle(transaction)
  let outputCount = 0
  for (const { inputs, outputs } of bundlesOf(transaction)) {
    if (outputs.length < MIN_OUTPUTS) misshapen(`a bundle has at least ${MIN_OUTPUTS} outputs`)
    for (const { ring } of inputs) checkRing(ring)
    outputCount += outputs.length
  }
  if (transaction.record.length !== recordLength(outputCount))
    misshapen("its sender's record has the wrong length")
  const images = keyImagesOf(transaction).map(hexOf)
  if (new Set(images).size < images.length) {
    throw new SottoError('double_spend', 'This transaction spends the same note twice.')
  }
}

export const recordLength = (outputs: number) => (outputs === 0 ? 0 : recordBytes(outputs))
