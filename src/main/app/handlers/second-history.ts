import type { Handlers } from '../../../shared/api/method.ts'
import { pageOf } from '../../../shared/api/paging.ts'
import type { secondHistoryMethods } from '../../../shared/api/second-history.ts'
import { isoTime } from '../../../shared/time.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { lostView, planResend } from '../../wallet/send/resending.ts'
import type { App } from '../context.ts'
import { acceptInvitedHistory, acceptOwnHistory, candidateFor } from '../networks/second-history.ts'
import { planner } from './planner.ts'

export const secondHistoryHandlers = (app: App): Handlers<typeof secondHistoryMethods> => ({
  async 'network.reviewHistory'(params, { signal }) {
    const [network, session] = [app.networks.get(params.network), app.wallets.session(params)]
    const candidate = await candidateFor(app, network, { link: params.link, signal })
    await session.scanning.scan()
    const route = { env: app.networks.environment(), signal }
    const rows = await network.light.secondHistory.look(candidate, route, (stream) =>
      session.history.rows.lackedBy(stream),
    )
    const { data, hasMore } = pageOf(rows.reverse(), params)
    const { height, time } = candidate.block.header
    return {
      data: data.map((row) => session.history.view(row)),
      hasMore,
      height: height - 1,
      blockTime: isoTime(toMilliseconds(time)),
      lacking: rows.length,
    }
  },

  async 'network.acceptHistory'({ network: name, link, code }, { signal }) {
    const network = app.networks.get(name)
    network.light.secondHistory.assertOpen()
    const { light } = await (link === undefined
      ? acceptOwnHistory(app, network)
      : acceptInvitedHistory(app, network, { link, code, signal }))
    // It is accepted whether or not a provider answers now.
    return light.sync(signal).catch(() => light.status())
  },

  async 'payment.lost'(params) {
    const session = await app.wallets.session(params).current()
    const { lost } = session
    const listed = lost
      .rows()
      .filter((row) => params.all || !lost.isDismissed(row))
      .map((row) => lostView(session, row))
      .filter(({ state }) => params.all || state !== 'resent')
    return { ...pageOf(listed, params), total: listed.length }
  },

  'payment.planResend': planner(app, (session, { id }, rate) => planResend(session, id, rate)),

  'payment.dismissLost'(params) {
    const { lost } = app.wallets.session(params)
    lost.dismiss(lost.row(params.id))
    return {}
  },
})
