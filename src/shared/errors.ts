import { describeSchemaError } from './schema-problems.ts'

/** An error as it crosses a thread, a socket or the preload bridge. */
export interface ErrorData {
  /** Stable, lower_snake_case; programs may branch on it. */
  code: string
  /** A sentence that names the cause and says what to do. */
  message: string
  /** The parameter at fault, so that a form can show the message beside it. */
  field?: string
}

/** A refusal that is meant for the user. Any other thrown value is a bug. */
export class SottoError extends Error {
  readonly code: string
  readonly field: string | undefined

  constructor(code: string, message: string, options: { field?: string; cause?: unknown } = {}) {
    super(message, { cause: options.cause })
    this.name = 'SottoError'
    this.code = code
    this.field = options.field
  }
}

const NOT_WRITABLE = {
  code: 'not_writable',
  message: 'Sotto cannot write to its folder. Check its permissions and try again.',
}
const DISK_FULL = { code: 'disk_full', message: 'The disk is full. Free some space and try again.' }
const STORAGE_FAULTS: [RegExp, ErrorData][] = [
  [/^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL|SQLITE_IOERR_(WRITE|SHMSIZE))$/, DISK_FULL],
  [/^(EROFS|EACCES|EPERM|SQLITE_READONLY.*|SQLITE_CANTOPEN.*)$/, NOT_WRITABLE],
]

export function toErrorData(error: unknown): ErrorData {
  if (error instanceof SottoError) {
    const { code, message, field } = error
    return field === undefined ? { code, message } : { code, message, field }
  }
  const systemCode = error instanceof Error && 'code' in error ? String(error.code) : ''
  const fault = STORAGE_FAULTS.find(([pattern]) => pattern.test(systemCode))
  if (fault) return fault[1]
  const detail = describeSchemaError(error) ?? (error instanceof Error ? error.message : String(error))
  return { code: 'internal', message: `Something went wrong inside Sotto: ${detail}` }
}

export function fromErrorData({ code, message, field }: ErrorData): SottoError {
  return new SottoError(code, message, { field })
}

export function hasCode(error: unknown, ...codes: string[]): error is SottoError {
  return error instanceof SottoError && codes.includes(error.code)
}
