import type { AppEvent } from './api/events.ts'
import type { SavedFile } from './api/fields.ts'
import type { MethodName, Params, Result } from './api/table.ts'
import type { ErrorData } from './errors.ts'

/** Errors are returned, not thrown: Electron's bridge would keep only their message. */
export type Reply<T> = { result: T } | { error: ErrorData }

/** What the desktop or browser around the page has to say. */
export type ShellEvent =
  | { name: 'link'; data: { link: string } }
  | { name: 'navigate'; data: { path: string } }
  | { name: 'connection'; data: { open: boolean } }

/** `window.sotto`. Takes and gives plain data only. */
export interface Bridge {
  host: 'electron' | 'browser'
  call<Name extends MethodName>(method: Name, params: Params<Name>): Promise<Reply<Result<Name>>>
  /** Returns the function that stops listening. */
  onEvent(listener: (event: AppEvent | ShellEvent) => void): () => void
  copy(text: string): Promise<void>
  /** Resolves to false if the user cancels. */
  saveFile(file: SavedFile): Promise<boolean>
  notify(notice: { title: string; body: string }): Promise<void>
}
