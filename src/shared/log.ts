type LogMethod = (fields: Record<string, unknown>, message: string) => void

/** The part of a structured logger that the lower layers use. Never pass it a secret, amount or memo. */
export interface Log {
  debug: LogMethod
  info: LogMethod
  warn: LogMethod
  error: LogMethod
}
