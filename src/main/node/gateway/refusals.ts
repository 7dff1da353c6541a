import { z } from 'zod'
import { SottoError, type ErrorData } from '../../../shared/errors.ts'
import type { Log } from '../../../shared/log.ts'

export const busy = () => new SottoError('busy', 'Too many requests. Try again in a moment.')

/** What a stranger is told of an error. A fault of our own is logged, and its details are kept from them. */
export function refusalOf(error: unknown, log: Log): ErrorData {
  if (error instanceof SottoError) return { code: error.code, message: error.message }
  if (error instanceof z.core.$ZodError) {
    const field = error.issues[0]!.path.join('.').slice(0, 100)
    return { code: 'invalid_params', message: `"${field || 'params'}" is missing or not valid.` }
  }
  log.error({ err: error }, 'The gateway failed to answer')
  return { code: 'internal', message: 'This node could not answer.' }
}
