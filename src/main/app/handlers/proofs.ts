import type { z } from 'zod'
import type { Address } from '../../../shared/address.ts'
import { MAX_FILE_BYTES } from '../../../shared/api/fields.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import type { proofMethods } from '../../../shared/api/proofs.ts'
import { SottoError } from '../../../shared/errors.ts'
import { locateAddress, readAddress } from '../../crypto/addresses.ts'
import { hex } from '../../ledger/consensus/json-fields.ts'
import { openAnchor } from '../../verifier/anchor.ts'
import { RingMessage, SignedMessage, signMessage } from '../../verifier/kinds/message.ts'
import { PaymentProof } from '../../verifier/kinds/payment.ts'
import { ReserveProof } from '../../verifier/kinds/reserve.ts'
import { RewardsProof } from '../../verifier/kinds/rewards.ts'
import { MAX_KEY_BYTES, StateProof } from '../../verifier/kinds/state.ts'
import { signedText, Units } from '../../verifier/proof-fields.ts'
import { unreadable } from '../../verifier/proof-text.ts'
import type { Authority } from '../../wallet/keys/wallet.ts'
import { anchorFor } from '../../wallet/proofs/anchoring.ts'
import { provePayment } from '../../wallet/proofs/payment.ts'
import { prepareReserve } from '../../wallet/proofs/reserve.ts'
import type { Session } from '../../wallet/session.ts'
import type { App } from '../context.ts'
import { verifyFiles } from '../verify/verifier.ts'
import { savedFile } from './files.ts'

/** In ASCII, so that signed text survives an editor or a mail program that changes the encoding. */
function saved<Schema extends z.ZodType<{ kind: string }>>(schema: Schema, proof: z.output<Schema>) {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  const text = `${JSON.stringify(schema.encode(proof), null, 2).replace(/[^\n -~]/g, escape)}\n`
  return savedFile(`${proof.kind}.json`, text)
}

function parameter<T>(schema: z.ZodType<T>, text: string, field: string, message: string): T {
  const parsed = schema.safeParse(text)
  if (!parsed.success) throw new SottoError('invalid_params', message, { field })
  return parsed.data
}

function checkTexts(texts: Record<string, string>): void {
  for (const [field, text] of Object.entries(texts)) {
    parameter(signedText(text.length), text, field, `The ${field} holds half a character. Type it again.`)
  }
}

const readVector = (entries: string[], field: string) =>
  entries.map((entry, i) =>
    parameter(
      Units,
      entry.trim(),
      field,
      `Entry ${i + 1} of the ${field} is not a whole number from 0 to 2^64 − 1.`,
    ),
  )

/** The first key entry that owns one of these addresses. */
async function signerFor(session: Session, addresses: Address[], authority: Authority, field: string) {
  const own = session.scope.keyring
    .all()
    .find(({ keys }) => addresses.some((address) => locateAddress(keys, address)))
  if (!own) throw new SottoError('not_own_address', "Give an address of this wallet's own.", { field })
  return { keys: own.keys, spendKey: await session.wallet.spendKey(own.id, authority) }
}

const bytesOf = (file: string) => new Uint8Array(Buffer.from(file, 'base64'))

export const proofHandlers = (app: App): Handlers<typeof proofMethods> => ({
  'proof.verify': async ({ file }, call) => (await verifyFiles(app, [bytesOf(file)], call))[0]!,

  async 'proof.verifyMany'({ files }, call) {
    if (files.reduce((total, file) => total + Buffer.byteLength(file, 'base64'), 0) > MAX_FILE_BYTES) {
      throw unreadable(
        `Together these files take over ${MAX_FILE_BYTES / 2 ** 20} MB. Check fewer at a time.`,
      )
    }
    return { data: await verifyFiles(app, files.map(bytesOf), call) }
  },

  async 'proof.payment'(params, { signal }) {
    const session = app.wallets.session(params)
    const address =
      params.address === undefined ? undefined : readAddress(params.address, session.light.chainId)
    return saved(
      PaymentProof,
      await provePayment(session, { transaction: params.transaction, address }, signal),
    )
  },

  async 'proof.reserve'(params, { signal }) {
    checkTexts({ challenge: params.challenge })
    const request = await prepareReserve(app.wallets.session(params), params, signal)
    return saved(ReserveProof, await app.workers.run('proveReserve', request, { signal }))
  },

  async 'proof.message'({ message, ...params }) {
    checkTexts({ message })
    const session = app.wallets.session(params)
    const text = params.address ?? session.addresses.first(session.wallet.accounts.get()).address
    const address = readAddress(text, session.light.chainId)
    const signer = await signerFor(session, [address], params, 'address')
    return saved(SignedMessage, signMessage(message, address, signer, app.random))
  },

  async 'proof.ring'({ message, topic, ...params }, { signal }) {
    checkTexts({ message, topic })
    const session = app.wallets.session(params)
    const addresses = params.addresses.map((text) => readAddress(text, session.light.chainId, 'addresses'))
    const signer = await signerFor(session, addresses, params, 'addresses')
    const job = { request: { message, topic, addresses }, signer }
    return saved(RingMessage, await app.workers.run('signInRing', job, { signal }))
  },

  async 'proof.rewards'({ activity, policy }, { signal }) {
    const vectors = { activity: readVector(activity, 'activity'), policy: readVector(policy, 'policy') }
    return saved(RewardsProof, await app.workers.run('proveRewards', vectors, { signal }))
  },

  async 'proof.state'(params, { signal }) {
    const key = parameter(
      hex(MAX_KEY_BYTES),
      params.key.trim(),
      'key',
      `A key is at most ${MAX_KEY_BYTES} bytes, in hex.`,
    )
    const { light } = app.networks.get(params.network)
    await light.sync(signal)
    const anchor = await anchorFor(light, { keys: [key] }, signal)
    const value = openAnchor(anchor).state.get(key) ?? null
    return saved(StateProof, { kind: 'state-proof', version: 1, key, value, anchor })
  },
})
