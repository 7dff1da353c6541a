import { toErrorData } from '../../shared/errors.ts'
import { balanceOf, type BalanceParts } from './books/balance.ts'
import type { ScanLoop } from './scan/scan-loop.ts'

/** Changes that come closer together than this make one event. */
const EVENT_GAP_MS = 50

/** Emits `scan` and `balance` whenever they have changed, until the session closes. */
export function announceChanges(parts: BalanceParts & { scanning: Pick<ScanLoop, 'isLoaded'> }): void {
  const { host, watchers, closing } = parts.scope
  const announced = { scan: '', balance: '' }
  const isNew = (name: keyof typeof announced, value: object) =>
    announced[name] !== (announced[name] = JSON.stringify(value))
  let timer: NodeJS.Timeout | undefined

  function announce(): void {
    timer = undefined
    try {
      const scan = parts.scanning.state()
      if (isNew('scan', scan)) host.emit('scan', scan)
      const balance = parts.scanning.isLoaded && balanceOf(parts)
      if (balance && isNew('balance', { ...balance, height: 0 })) host.emit('balance', { balance })
    } catch (error) {
      host.log.warn({ code: toErrorData(error).code }, 'A balance could not be announced')
    }
  }

  watchers.watch(() => (timer ??= setTimeout(announce, EVENT_GAP_MS).unref()))
  closing.addEventListener('abort', () => clearTimeout(timer), { once: true })
}
