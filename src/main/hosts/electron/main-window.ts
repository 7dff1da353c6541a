import { join } from 'node:path'
import { BrowserWindow, Menu, nativeTheme } from 'electron'
import type { AppEvent } from '../../../shared/api/events.ts'
import type { ShellEvent } from '../../../shared/bridge.ts'
import { CHANNELS } from '../../../shared/channels.ts'
import { builtPath } from '../renderer-files.ts'
import { WINDOW_IS_OPEN } from '../start-report.ts'
import { PAGE_URL } from './confinement.ts'
import { recallPlace, rememberPlace } from './window-place.ts'

export const resourcePath = (name: string) => builtPath('..', 'resources', name)

/** The page's `--canvas`, which fills the window until the page is drawn. */
const CANVAS = { light: '#f6f6f3', dark: '#101514' }

/** The one window. It may be closed and opened again while the node runs. */
export class MainWindow {
  readonly #placeFile: string
  #window: BrowserWindow | undefined
  #isListening = false
  /** What the page is to do once it listens. */
  #waiting: ShellEvent | undefined

  constructor(folder: string) {
    this.#placeFile = join(folder, 'window.json')
  }

  get current(): BrowserWindow | undefined {
    return this.#window
  }

  /** Opens the window or brings it to the front, and hands the page a link or a place to go. */
  show(event?: ShellEvent): void {
    if (this.#window?.isMinimized()) this.#window.restore()
    if (this.#window) this.#window.show()
    else this.#window = this.#open()
    if (event && this.#isListening) this.send(event)
    else this.#waiting = event ?? this.#waiting
  }

  /** Flashes the window's entry in the taskbar or the Dock, until the user comes to it. */
  drawAttention(): void {
    if (this.#window && !this.#window.isFocused()) this.#window.flashFrame(true)
  }

  send(event: AppEvent | ShellEvent): void {
    if (this.#isListening) this.#window?.webContents.send(CHANNELS.event, event)
  }

  pageIsListening(): void {
    if (!this.#isListening) console.error(WINDOW_IS_OPEN)
    this.#isListening = true
    if (this.#waiting) this.send(this.#waiting)
    this.#waiting = undefined
  }

  #open(): BrowserWindow {
    const { maximized, ...bounds } = recallPlace(this.#placeFile)
    const window = new BrowserWindow({
      ...bounds,
      minWidth: 900,
      minHeight: 600,
      title: 'Sotto',
      icon: resourcePath('icon.png'),
      // It is shown at once: on Wayland, a hidden window may never get its "ready-to-show".
      backgroundColor: nativeTheme.shouldUseDarkColors ? CANVAS.dark : CANVAS.light,
      webPreferences: {
        preload: builtPath('preload', 'index.cjs'),
        // Not app.enableSandbox(), which breaks under the --no-sandbox that an AppImage or Playwright passes.
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    })
    if (maximized) window.maximize()
    window.on('focus', () => window.flashFrame(false))
    window.on('close', () => rememberPlace(this.#placeFile, window))
    window.on('closed', () => {
      this.#window = undefined
      this.#isListening = false
    })
    window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
      const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const)
      if (isEditable || selectionText)
        Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window })
    })
    void window.loadURL(PAGE_URL)
    return window
  }
}
