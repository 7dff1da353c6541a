import { Notification } from 'electron'
import type { MainWindow } from './main-window.ts'

/** One more than this withdraws the oldest. */
const MAX_NOTICES = 50

/** Some Linux notification servers read markup in a body. */
const withoutMarkup = (text: string) => text.replaceAll('<', '‹').replaceAll('>', '›')

/** Desktop notifications, which open the window when they are clicked. */
export class Notices {
  readonly #window: MainWindow
  /** One that is garbage-collected hears no click. "close" is no end: Windows then moves it to the Action Center. */
  readonly #unclicked = new Set<Notification>()

  constructor(window: MainWindow) {
    this.#window = window
  }

  show(title: string, body: string): void {
    if (!Notification.isSupported()) return this.#window.drawAttention()
    const notice = new Notification({ title, body: withoutMarkup(body) })
    notice.on('click', () => {
      this.#unclicked.delete(notice)
      this.#window.show()
    })
    // On macOS, every notification of an unsigned program fails.
    notice.on('failed', () => {
      this.#unclicked.delete(notice)
      this.#window.drawAttention()
    })
    this.#unclicked.add(notice)
    notice.show()
    if (this.#unclicked.size > MAX_NOTICES) {
      const oldest = this.#unclicked.values().next().value!
      this.#unclicked.delete(oldest)
      oldest.close()
    }
  }
}
