// The page can load the app's own files and nothing else, and can go nowhere.
import { app, protocol, session } from 'electron'
import { rendererFile } from '../renderer-files.ts'

const SCHEME = 'app'
export const PAGE_URL = `${SCHEME}://sotto/`

export const isOwnPage = (url: string | undefined) => url?.startsWith(PAGE_URL) === true

/** Electron takes these only before it is ready. */
export function confineBeforeReady(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
  // A new session downloads its language's dictionary, past the proxy and the request filter, even with spelling off.
  app.on('session-created', (created) => created.setSpellCheckerLanguages([]))
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  })
}

export function confineSession(): void {
  const { defaultSession } = session
  protocol.handle(SCHEME, async ({ url }) => {
    const file = isOwnPage(url) ? await rendererFile(new URL(url).pathname) : undefined
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 })
  })
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: !isOwnPage(url) && !/^(data|blob|devtools):/.test(url) })
  })
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  defaultSession.setPermissionCheckHandler(() => false)
  // macOS ignores the list of languages.
  defaultSession.setSpellCheckerEnabled(false)
}
