import { SottoError } from '../../../shared/errors.ts'
import type { Random } from '../../crypto/random.ts'
import { argon2id, SALT_BYTES, type Argon2Cost } from '../../crypto/sodium.ts'
import { DataKey } from './data-key.ts'

/** RFC 9106's choice for machines with little memory. Each file records its own. */
const COST: Argon2Cost = { passes: 3, memoryBytes: 64 * 2 ** 20 }
/** What a file may ask for, so that a forged backup cannot tie up the machine. */
const MAX_COST: Argon2Cost = { passes: 16, memoryBytes: 2 ** 30 }
const MIN_MEMORY_BYTES = 8192

export interface Stretching extends Argon2Cost {
  salt: Uint8Array
}

type StretchInput = Stretching & { password: string }

/** What the keystore needs from its host. */
export interface PasswordTools {
  /** `stretchPassword`, off the main thread. */
  stretch(input: StretchInput): Promise<Uint8Array>
  random: Random
}

/** NFKD, so that a password is the same however a keyboard composes its accents. */
export function stretchPassword({ password, salt, passes, memoryBytes }: StretchInput): Uint8Array {
  return argon2id(Buffer.from(password.normalize('NFKD')), salt, { passes, memoryBytes })
}

export function freshStretching(random: Random): Stretching {
  return { salt: random(SALT_BYTES), ...COST }
}

export function isAffordable({ salt, passes, memoryBytes }: Stretching): boolean {
  return (
    salt.length === SALT_BYTES &&
    passes >= 1 &&
    passes <= MAX_COST.passes &&
    memoryBytes >= MIN_MEMORY_BYTES &&
    memoryBytes <= MAX_COST.memoryBytes
  )
}

export function checkNewPassword(password: string, field: string): void {
  if (password === '') throw new SottoError('invalid_password', 'Choose a password.', { field })
}

/** Lends the password's key to `use`, and wipes it afterwards. */
export async function withPasswordKey<T>(
  password: string,
  { salt, passes, memoryBytes }: Stretching,
  tools: PasswordTools,
  use: (key: DataKey) => T,
): Promise<T> {
  const stretched = await tools.stretch({ password, salt, passes, memoryBytes })
  const key = new DataKey(stretched, tools.random)
  stretched.fill(0)
  try {
    return use(key)
  } finally {
    key.wipe()
  }
}
