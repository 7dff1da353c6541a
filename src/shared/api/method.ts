import { z } from 'zod'

/** `read` methods are open to the read-only token; they change nothing and reveal no key. */
export type Access = 'read' | 'write'

export interface Method<Params extends z.ZodObject = z.ZodObject, Result extends z.ZodType = z.ZodType> {
  access: Access
  summary: string
  /** The order of the keys is the order of positional parameters, so new ones go last. */
  params: Params
  result: Result
}

const declare =
  (access: Access) =>
  <Shape extends z.ZodRawShape, Result extends z.ZodType>(
    summary: string,
    params: Shape,
    result: Result,
  ) => ({
    access,
    summary,
    params: z.strictObject(params),
    result,
  })

export const read = declare('read')
export const write = declare('write')

/** What a handler gets besides its parameters. */
export interface Call {
  /** Fires when the caller cancels the task or goes away, and when the app stops. */
  signal: AbortSignal
  progress(step: string, done: number, total: number): void
}

export type Handlers<Table extends Record<string, Method>> = {
  [Name in keyof Table]: (
    params: z.output<Table[Name]['params']>,
    call: Call,
  ) => z.output<Table[Name]['result']> | Promise<z.output<Table[Name]['result']>>
}
