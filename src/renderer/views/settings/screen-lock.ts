import type { Bridge } from '../../../shared/bridge.ts'

/** Only the desktop program hears that the screen has locked, and only on macOS and Windows. */
export function screenLockNote(host: Bridge['host'], userAgent: string): string {
  if (host === 'electron' && !userAgent.includes('Linux')) return 'Wallets also lock when the screen locks.'
  const where = host === 'browser' ? 'In a browser' : 'On Linux'
  return `${where}, locking the screen does not lock your wallets: choose Lock before you step away.`
}
