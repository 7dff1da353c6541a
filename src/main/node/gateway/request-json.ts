import { SottoError } from '../../../shared/errors.ts'
import { JsonError, parseJson } from '../../../shared/json.ts'
import { GATEWAY_LIMITS } from './limits.ts'

export function parseRequest(text: string): unknown {
  try {
    return parseJson(text, GATEWAY_LIMITS.json)
  } catch (error) {
    throw error instanceof JsonError ? new SottoError(error.code, `The request ${error.message}.`) : error
  }
}
