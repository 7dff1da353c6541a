// The files of a founding ceremony: JSON around the one binary encoding, which alone is hashed and signed.
import { hexToBytes } from '@noble/hashes/utils.js'
import type * as P from 'micro-packed'
import { SottoError } from '../../../shared/errors.ts'
import { parseJson } from '../../../shared/json.ts'
import { hexOf } from '../fields.ts'
import { Genesis } from './genesis.ts'
import { FounderRequest } from './request.ts'

function fileFormat<T>(kind: string, what: string, codec: P.CoderType<T>) {
  return {
    format: (value: T): string => `${JSON.stringify({ kind, data: hexOf(codec.encode(value)) }, null, 2)}\n`,
    /** Only reads it; nothing in it is checked yet. */
    parse(text: string): T {
      try {
        const file = parseJson(text) as { kind: unknown; data: string }
        if (file.kind !== kind) throw new TypeError('The file is of another kind.')
        return codec.decode(hexToBytes(file.data))
      } catch (cause) {
        const message = `This file is not ${what}, or it is damaged. Ask for it again.`
        throw new SottoError('unreadable_file', message, { field: 'file', cause })
      }
    },
  }
}

export const genesisFile = fileFormat('genesis', "a network's genesis", Genesis)
export const requestFile = fileFormat('founder-request', "a validator's request", FounderRequest)
