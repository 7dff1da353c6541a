import { SottoError } from '../../../shared/errors.ts'
import { GATEWAY_LIMITS } from './limits.ts'

/** Parses a stranger's JSON. Nesting is counted first, so a deep document costs next to nothing. */
export function parseRequest(text: string): unknown {
  let depth = 0
  for (let i = 0, isInString = false; i < text.length; i++) {
    const character = text[i]
    if (isInString) {
      if (character === '\\') i++
      else isInString = character !== '"'
    } else if (character === '"') isInString = true
    else if (character === ']' || character === '}') depth--
    else if ((character === '[' || character === '{') && ++depth > GATEWAY_LIMITS.jsonDepth) {
      throw new SottoError('too_deep', `A request nests at most ${GATEWAY_LIMITS.jsonDepth} levels deep.`)
    }
  }
  try {
    return JSON.parse(text)
  } catch {
    throw new SottoError('parse_error', 'The request is not JSON.')
  }
}
