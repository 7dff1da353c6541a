import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'

/** The build puts every chunk of the main process in one folder, beside the renderer and the preload. */
export const builtPath = (...parts: string[]) => join(import.meta.dirname, '..', ...parts)

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
}

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

export const headersFor = (name: string) => ({
  'content-type': TYPES[extname(name)] ?? 'application/octet-stream',
  'content-security-policy': POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
})

/** The page, or one of its assets. No other path names a file, so none can climb out of the folder. */
export async function rendererFile(pathname: string) {
  const name = pathname === '/' ? 'index.html' : /^\/(assets\/[\w-][\w.-]*)$/.exec(pathname)?.[1]
  if (!name) return undefined
  const body = await readFile(builtPath('renderer', name)).catch(() => undefined)
  return body && { body, headers: headersFor(name) }
}
