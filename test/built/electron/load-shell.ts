import { registerHooks } from 'node:module'

/** Loads the built main bundle, with the stand-in as its `electron`. */
export async function loadShell() {
  const standIn = new URL('stand-in.ts', import.meta.url).href
  registerHooks({ resolve: (name, context, next) => next(name === 'electron' ? standIn : name, context) })
  // With a top-level await of readiness, this import would never end.
  await import(new URL('../../../out/main/index.js', import.meta.url).href)
}
