// What the window does besides drawing: links, menus, notifications and the idle timer.
import { useRoute, useRouter } from 'vue-router'
import { groupAmount } from '../../shared/amount.ts'
import type { EventData } from '../../shared/api/events.ts'
import { call, onEvent } from '../api.ts'
import { plural } from '../format.ts'
import { useDrafts } from '../stores/drafts.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import { useSettings } from '../stores/settings.ts'

const TOUCH_EVERY_MS = 15_000
const GATHER_MS = 500
/** After one notification, further arrivals wait this long and share the next. */
const QUIET_MS = 30_000
/** A restore finds old payments, which are no news. */
const NEWS_MS = 15 * 60_000

const isInvite = (link: string) => /^\s*sotto:\/\/join\//i.test(link)

/** A link only ever fills in a form. */
export function followShell() {
  const router = useRouter()
  const drafts = useDrafts()
  onEvent('navigate', ({ path }) => void router.push(path))
  onEvent('link', ({ link }) => {
    if (isInvite(link)) drafts.invite = link
    else drafts.payment = { to: link }
    void router.push(isInvite(link) ? '/setup/join' : '/send')
  })
}

export function announceArrivals() {
  const session = useSession()
  const settings = useSettings()
  const holdings = useHoldings()
  const route = useRoute()
  const announced = new Set<string>()
  let quietUntil = 0
  let arrivals: EventData<'transaction'>[] = []

  /** Gives no amount for a wallet that is not on screen, and never a memo, which a stranger wrote. */
  function describe([first, ...others]: typeof arrivals): string {
    if (!first || others.length > 0) return `${plural(arrivals.length, 'payment')} arrived.`
    const { wallet, network, row } = first
    const isShown = session.isOpen && wallet === session.wallet?.name && network === session.network?.id
    if (!isShown) return `A payment arrived in ${wallet}.`
    const amount = `${groupAmount(row.amount)} ${holdings.tickerOf(row.asset)}`
    const caution = row.asset.distinctTicker ? ' It is a token with a shared ticker.' : ''
    return `${amount} arrived in ${wallet}${row.lock ? ', time-locked' : ''}.${caution}`
  }

  function announce() {
    void window.sotto.notify({ title: 'Money received', body: describe(arrivals) })
    arrivals = []
    quietUntil = Date.now() + QUIET_MS
  }

  onEvent('transaction', (event) => {
    const { row } = event
    const key = JSON.stringify([event.wallet, row.id])
    const isNews = row.kind === 'received' && Date.now() - Date.parse(row.time) < NEWS_MS
    if (!isNews || row.status !== 'confirmed' || announced.has(key)) return
    announced.add(key)
    if (route.path === '/setup/demo') return
    if (!settings.get('ui.notifications') || arrivals.push(event) > 1) return
    setTimeout(announce, Math.max(GATHER_MS, quietUntil - Date.now()))
  })
}

export function reportActivity() {
  const session = useSession()
  let last = 0
  function touch() {
    if (session.wallet?.state !== 'unlocked' || Date.now() - last < TOUCH_EVERY_MS) return
    last = Date.now()
    // If the wallet has just locked, the lock screen says so.
    call('wallet.touch', session.ofWallet).catch(() => undefined)
  }
  for (const name of ['pointerdown', 'keydown', 'wheel']) addEventListener(name, touch, { passive: true })
}
