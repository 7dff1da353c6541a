// Electron's binary is not available to the tests, so this stands in for it. Each member is checked against
// Electron's own declarations by "npm run typecheck", and any member that is not here throws.
import { EventEmitter } from 'node:events'
import type * as Electron from 'electron'

type Listener = Parameters<Electron.IpcMain['handle']>[1]

/** What the program under test has done. */
export const seen = {
  isReady: false,
  exitCode: undefined as number | undefined,
  paths: new Map<string, string>(),
  schemes: [] as Electron.CustomScheme[],
  protocols: new Map<string, Parameters<Electron.Protocol['handle']>[1]>(),
  handlers: new Map<string, Listener>(),
  windows: [] as Window[],
  trays: [] as { isDestroyed: boolean }[],
  menu: [] as Electron.MenuItemConstructorOptions[],
  notices: [] as Notice[],
  downloads: [] as string[],
  errors: [] as string[],
  session: {} as Record<string, unknown>,
  clipboard: '',
  savePath: '',
  appId: '',
}

/** The computer that the program runs on. */
export const desktop = {
  hasNoSandboxSwitch: true,
  isFirstInstance: true,
  isDark: false,
  notifications: 'shown' as 'shown' | 'failing' | 'unsupported',
}

/** `members` must be a part of the real type. Events come from `emitter`. */
function strict<Real>(name: string, members: Partial<Real>, emitter?: EventEmitter): Real {
  const proxy = new Proxy(members, {
    get(target, key) {
      if (key in target) return target[key as keyof Real]
      if (emitter && (key === 'on' || key === 'once' || key === 'off')) {
        return (event: string, listener: () => void) => emitter[key](event, listener) && proxy
      }
      if (key === 'then' || typeof key === 'symbol') return undefined
      throw new Error(`The stand-in has no ${name}.${key}.`)
    },
  }) as Real
  return proxy
}

function only(when: 'before' | 'after', what: string): void {
  if (seen.isReady !== (when === 'after')) throw new Error(`${what} works only ${when} the app is ready.`)
}

export const emitters = { app: new EventEmitter(), power: new EventEmitter(), renderer: new EventEmitter() }
let isSandboxForced = false
const readiness = Promise.withResolvers<void>()

/** Electron gets ready only once the entry module has finished loading. */
export function becomeReady(): void {
  seen.isReady = true
  readiness.resolve()
}

export const app: Electron.App = strict<Electron.App>(
  'app',
  {
    isPackaged: false,
    setPath: (name, path) => void (only('before', 'setPath'), seen.paths.set(name, path)),
    requestSingleInstanceLock: () => seen.paths.has('userData') && desktop.isFirstInstance,
    enableSandbox: () => void (only('before', 'enableSandbox'), (isSandboxForced = true)),
    get setAppUserModelId() {
      if (process.platform !== 'win32') throw new Error('Only Windows has setAppUserModelId.')
      return (id: string) => void (seen.appId = id)
    },
    whenReady: () => readiness.promise,
    quit() {
      let isPrevented = false
      emitters.app.emit('will-quit', { preventDefault: () => (isPrevented = true) })
      if (!isPrevented) app.exit(0)
    },
    exit: (code) => void ((seen.exitCode = code), emitters.app.emit('quit', {}, code)),
  },
  emitters.app,
)

export const protocol = strict<Electron.Protocol>('protocol', {
  registerSchemesAsPrivileged: (schemes) =>
    void (only('before', 'A privileged scheme'), (seen.schemes = schemes)),
  handle: (scheme, handler) => void (only('after', 'protocol.handle'), seen.protocols.set(scheme, handler)),
})

const keep = (name: string) => (value: unknown) => void (seen.session[name] = value)

/** A session starts with the system's language, and fetches its dictionary whether or not spelling is checked. */
function createSession(): Electron.Session {
  let languages = ['en-US']
  queueMicrotask(() => seen.downloads.push(...languages.map((language) => `${language}.bdic`)))
  const created = strict<Electron.Session>('defaultSession', {
    webRequest: strict<Electron.WebRequest>('webRequest', { onBeforeRequest: keep('onBeforeRequest') }),
    setPermissionRequestHandler: keep('onPermissionRequest'),
    setPermissionCheckHandler: keep('onPermissionCheck'),
    setSpellCheckerEnabled: keep('spellcheck'),
    setSpellCheckerLanguages: (chosen) => void (languages = chosen),
  })
  emitters.app.emit('session-created', created)
  return created
}

let defaultSession: Electron.Session | undefined
export const session = strict<typeof Electron.session>('session', {
  get defaultSession() {
    only('after', 'The session')
    return (defaultSession ??= createSession())
  },
})

export const nativeTheme = strict<Electron.NativeTheme>('nativeTheme', {
  get shouldUseDarkColors() {
    return desktop.isDark
  },
})

/** As on Wayland, a hidden one is never drawn, so it gets no "ready-to-show". */
class Window {
  readonly events = new EventEmitter()
  readonly contents = new EventEmitter()
  readonly options: Electron.BrowserWindowConstructorOptions
  url = ''
  onOpen: unknown
  bounds = { x: 40, y: 50, width: 1000, height: 700 }
  isVisible: boolean
  isFocused = false
  isMaximized = false
  isFlashing = false

  constructor(options: Electron.BrowserWindowConstructorOptions) {
    this.options = options
    this.isVisible = options.show ?? true
  }

  focus(): void {
    this.isFocused = true
    this.events.emit('focus')
  }
}

export function BrowserWindow(options: Electron.BrowserWindowConstructorOptions): Electron.BrowserWindow {
  only('after', 'A window')
  const window = new Window(options)
  const webContents = strict<Electron.WebContents>(
    'webContents',
    {
      send: (channel, ...args) =>
        void emitters.renderer.emit(channel, { sender: ipcRenderer }, ...structuredClone(args)),
      setWindowOpenHandler: (handler) => void (window.onOpen = handler),
    },
    window.contents,
  )
  seen.windows.push(window)
  emitters.app.emit('web-contents-created', {}, webContents)
  const members: Partial<Electron.BrowserWindow> = {
    webContents,
    async loadURL(url) {
      // enableSandbox() takes the switch off the command line, after Chromium has begun to act on it.
      if (isSandboxForced && desktop.hasNoSandboxSwitch) seen.errors.push('The page crashed.')
      else window.url = url
    },
    show: () => void ((window.isVisible = true), window.focus()),
    maximize: () => void (window.isVisible = window.isMaximized = true),
    flashFrame: (flag) => void (window.isFlashing = flag),
    isFocused: () => window.isFocused,
    isMinimized: () => false,
    isMaximized: () => window.isMaximized,
    getNormalBounds: () => window.bounds,
  }
  return strict('window', members, window.events)
}

export const screen = strict<Electron.Screen>('screen', {
  getAllDisplays: () => [
    strict<Electron.Display>('display', { workArea: { x: 0, y: 0, width: 1920, height: 1080 } }),
  ],
})

export const Menu = strict<typeof Electron.Menu>('Menu', {
  buildFromTemplate: (template) => strict<Electron.Menu>('menu', { items: template as Electron.MenuItem[] }),
  setApplicationMenu: (menu) => void (seen.menu = menu!.items as unknown as typeof seen.menu),
})

export function Tray(_icon: string): Electron.Tray {
  only('after', 'A tray icon')
  const tray = { isDestroyed: false }
  seen.trays.push(tray)
  const members: Partial<Electron.Tray> = {
    setToolTip: () => {},
    setContextMenu: () => {},
    destroy: () => void (tray.isDestroyed = true),
  }
  return strict('tray', members, new EventEmitter())
}

/** What the desktop shows. It does not keep the program's object alive, and a collected one hears nothing. */
class Notice {
  readonly options: Electron.NotificationConstructorOptions
  readonly #events: WeakRef<EventEmitter>
  isWithdrawn = false

  constructor(options: Electron.NotificationConstructorOptions, events: EventEmitter) {
    this.options = options
    this.#events = new WeakRef(events)
  }

  /** Says whether the program was there to hear it. */
  emit(event: 'click' | 'close' | 'failed'): boolean {
    return this.#events.deref()?.emit(event, {}) ?? false
  }
}

export function Notification(options: Electron.NotificationConstructorOptions): Electron.Notification {
  const events = new EventEmitter()
  const notice = new Notice(options, events)
  const members: Partial<Electron.Notification> = {
    show: () => void (desktop.notifications === 'shown' ? seen.notices.push(notice) : notice.emit('failed')),
    close: () => void (notice.isWithdrawn = true),
  }
  return strict('notification', members, events)
}
Notification.isSupported = (() =>
  desktop.notifications !== 'unsupported') satisfies typeof Electron.Notification.isSupported

export const powerMonitor = strict<Electron.PowerMonitor>('powerMonitor', {}, emitters.power)

export const clipboard = strict<Electron.Clipboard>('clipboard', {
  writeText: (text) => new Promise((resolve) => setImmediate(() => resolve(void (seen.clipboard = text)))),
})

export const dialog = strict<Electron.Dialog>('dialog', {
  showErrorBox: (_title, content) => void seen.errors.push(content),
  showSaveDialog: async () => ({ canceled: seen.savePath === '', filePath: seen.savePath }),
})

export const ipcMain = strict<Electron.IpcMain>('ipcMain', {
  handle: (channel, listener) => void seen.handlers.set(channel, listener),
})

/** Values are cloned both ways, and of an error only the message survives. */
export async function invokeFrom(url: string, channel: string, ...args: unknown[]): Promise<unknown> {
  const senderFrame = strict<Electron.WebFrameMain>('frame', { url })
  const event = strict<Electron.IpcMainInvokeEvent>('event', { senderFrame })
  const cloned = structuredClone(args)
  const [outcome] = await Promise.allSettled([(async () => seen.handlers.get(channel)!(event, ...cloned))()])
  if (outcome.status === 'rejected') throw new Error(outcome.reason.message)
  return structuredClone(outcome.value)
}

const ipcRenderer: Electron.IpcRenderer = strict<Electron.IpcRenderer>(
  'ipcRenderer',
  { invoke: (channel, ...args) => invokeFrom(seen.windows.at(-1)!.url, channel, ...args) },
  emitters.renderer,
)

/** What a sandboxed preload gets from `require('electron')`. */
export const forPreload = (page: Record<string, unknown>) =>
  strict<typeof import('electron/renderer')>('electron', {
    ipcRenderer,
    contextBridge: strict<Electron.ContextBridge>('contextBridge', {
      exposeInMainWorld: (name, api) => void (page[name] = api),
    }),
  })
