import { formatAddress } from '../../../shared/address.ts'
import { formatAmount } from '../../../shared/amount.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { pageOf } from '../../../shared/api/paging.ts'
import type { Note, paymentMethods } from '../../../shared/api/payments.ts'
import { SottoError } from '../../../shared/errors.ts'
import { isoTime } from '../../../shared/time.ts'
import { readAddress } from '../../crypto/addresses.ts'
import { encodeMemo } from '../../crypto/memo.ts'
import { estimateFee } from '../../ledger/transaction/size.ts'
import { findAsset, labelOfAsset } from '../../wallet/books/assets.ts'
import type { OwnNote } from '../../wallet/books/notes.ts'
import { lockView, sumOf } from '../../wallet/formats.ts'
import { type ListRules, previewPaymentList, readPaymentList } from '../../wallet/lists/payment-list.ts'
import { broadcastSigned } from '../../wallet/offline/broadcast.ts'
import { exportPlan } from '../../wallet/offline/export.ts'
import { reviewOffline, signOffline } from '../../wallet/offline/offline-signer.ts'
import { chooseRate, currentFees, waitSeconds } from '../../wallet/plan/fees.ts'
import { planMerge } from '../../wallet/plan/merging.ts'
import { payingAccount, readPaymentOrder } from '../../wallet/plan/payment-order.ts'
import { planPayment, recipientWarnings } from '../../wallet/plan/payment-plans.ts'
import { makePlan } from '../../wallet/plan/planning.ts'
import type { Session } from '../../wallet/session.ts'
import type { App } from '../context.ts'
import { bytesOfFile, savedFile } from './files.ts'
import { planner } from './planner.ts'

const TYPICAL_PAYMENT = { native: { inputs: 2, outputs: 2 } }

const keyOfPlan = (id: string) => `plan/${id}`
const keysOf = (idempotencyKey: string | undefined) =>
  idempotencyKey === undefined ? [] : [`key/${idempotencyKey}`]

function listRules(app: App, { asset, network }: { asset?: string; network?: string }): ListRules {
  const { light } = app.networks.get(network)
  return {
    asset: findAsset(light, asset),
    assets: [light.nativeAsset(), ...light.stream.assets().map(labelOfAsset)],
    readAddress: (text) => formatAddress(readAddress(text, light.chainId)),
    readMemo: (text) => encodeMemo(text) && text,
  }
}

function noteViews({ notes, tokens }: Session, some: OwnNote[]): Note[] {
  const stateOf = notes.states()
  return some.map((note) => {
    const { id, account, memo, height } = note
    const asset = tokens.label(note.asset)
    const amount = formatAmount(note.amount, asset.decimals)
    return {
      id,
      account,
      asset,
      amount,
      memo,
      state: stateOf(note),
      lock: lockView(note.lock),
      height,
      time: isoTime(note.time),
    }
  })
}

export const paymentHandlers = (app: App): Handlers<typeof paymentMethods> => ({
  async 'payment.fees'({ network }, { signal }) {
    const { light } = app.networks.get(network)
    const market = await currentFees(light, signal)
    const data = (['low', 'normal', 'priority'] as const).map((speed) => {
      const rate = chooseRate(market, { speed })
      const fee = estimateFee(TYPICAL_PAYMENT, BigInt(rate.multiple) * rate.minimum)
      const typicalFee = formatAmount(fee, light.nativeAsset().decimals)
      return { speed, multiple: rate.multiple, typicalFee, waitSeconds: waitSeconds(rate) }
    })
    return { data }
  },

  'payment.readFile'(params) {
    const rules = listRules(app, params)
    const { payments, ...list } = readPaymentList(bytesOfFile(params.file), rules, params)
    const { decimals } = rules.asset
    return {
      payments: payments.map(({ address, amount, memo, name }) => ({
        address,
        amount: formatAmount(amount, decimals),
        memo,
        ...(name && { name }),
      })),
      total: formatAmount(sumOf(payments), decimals),
      ...list,
    }
  },

  'payment.previewFile': (params) =>
    previewPaymentList(bytesOfFile(params.file), listRules(app, params), params),

  'payment.plan': planner(app, (session, params, rate) => {
    const order = readPaymentOrder(session, params)
    return {
      ...planPayment(session, order, rate),
      warn: (signal) => recipientWarnings(session, params, order, signal),
    }
  }),

  'payment.planTransfer': planner(app, (session, { from, to, amount, memo, asset }, rate) => {
    const { accounts } = session.wallet
    const [source, target] = [accounts.get(from, 'from'), accounts.get(to, 'to')]
    if (source.id === target.id)
      throw new SottoError('same_account', 'Choose two different accounts.', { field: 'to' })
    const payments = [{ address: session.addresses.first(target).address, amount, memo }]
    const plan = planPayment(
      session,
      readPaymentOrder(session, { payments, asset, account: source.id }, (_, name) => name),
      rate,
    )
    return { ...plan, labels: { [payments[0]!.address]: target.name } }
  }),

  'payment.planAgain'(params, call) {
    const { payments, reviews } = app.wallets.session(params)
    const plan = reviews.get(params.plan)
    // The new plan may choose other notes, so only a shared key keeps the two from both being paid.
    const key = plan.key ?? keyOfPlan(params.plan)
    if (payments.madeWith([key], undefined)) {
      throw new SottoError('already_sent', 'This has been sent, so its fee can no longer change.', {
        field: 'plan',
      })
    }
    return plan.again!(params.feeMultiple, key, call)
  },

  'payment.confirm'(params, call) {
    const { payer, reviews } = app.wallets.session(params)
    const { purpose, key } = reviews.find(params.plan) ?? {}
    const keys = [...keysOf(params.idempotencyKey), keyOfPlan(params.plan), ...(key ? [key] : [])]
    return payer.pay({ keys, purpose, authority: params, plan: () => reviews.get(params.plan) }, call)
  },

  'payment.send'(params, call) {
    const session = app.wallets.session(params)
    const order = readPaymentOrder(session, params)
    const plan = (signal: AbortSignal) =>
      makePlan(session, params, signal, (rate) => planPayment(session, order, rate))
    return session.payer.pay(
      { keys: keysOf(params.idempotencyKey), purpose: order.purpose, authority: params, plan },
      call,
    )
  },

  'payment.get': (params) => app.wallets.session(params).payments.get(params.id),

  'payment.list': (params) => app.wallets.session(params).payments.list(params, params.unfinished),

  'payment.wait': (params, { signal }) => app.wallets.session(params).payments.wait(params.id, signal),

  'payment.resume': (params, call) => app.wallets.session(params).payer.resume(params.id, params, call),

  'payment.cancel': (params) => app.wallets.session(params).payer.cancel(params.id),

  'offline.export': (params) =>
    savedFile('payment.sotto-plan', exportPlan(app.wallets.session(params), params.plan)),

  'offline.review': ({ wallet, file }) => reviewOffline(app.wallets.get(wallet), bytesOfFile(file)),

  async 'offline.sign'({ wallet, file, password, keyPassword }, call) {
    const host = { sign: app.wallets.sign, random: app.random }
    const signed = await signOffline(
      app.wallets.get(wallet),
      { file: bytesOfFile(file), password, keyPassword },
      host,
      call,
    )
    return savedFile('payment.sotto-signed', signed)
  },

  'offline.broadcast': (params, call) =>
    broadcastSigned(app.wallets.session(params), bytesOfFile(params.file), call),

  async 'note.list'(params) {
    const session = await app.wallets.session(params).current()
    const account = session.wallet.accounts.filter(params.account)?.id
    const asset = params.asset && session.tokens.label(params.asset).id
    const notes = [...session.notes.all()].filter(
      (note) => (!account || note.account === account) && (!asset || note.asset === asset),
    )
    const { data, hasMore } = pageOf(notes.reverse(), params)
    return { data: noteViews(session, data), hasMore }
  },

  async 'note.freeze'(params) {
    const session = await app.wallets.session(params).current()
    const note = session.notes.get(params.id, 'id')
    if (params.frozen && session.notes.states()(note) === 'reserved') {
      throw new SottoError('unusable_note', 'A payment under way spends this note, so it cannot be frozen.', {
        field: 'id',
      })
    }
    session.notes.setFrozen(note.id, params.frozen)
    session.scope.watchers.wake()
    return noteViews(session, [note])[0]!
  },

  'note.planMerge': planner(app, (session, params, rate) => {
    const { notes } = params
    const asset = session.tokens.label(params.asset ?? session.notes.find(notes?.[0] ?? '')?.asset)
    return planMerge(session, { account: payingAccount(session, params), asset, notes, rate })
  }),
})
