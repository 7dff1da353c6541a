import { SottoError } from '../../../shared/errors.ts'
import type { DataKey } from './data-key.ts'
import { damaged, wrongPassword } from './faults.ts'
import {
  freshStretching,
  isAffordable,
  withPasswordKey,
  type PasswordTools,
  type Stretching,
} from './password.ts'
import type { WalletFile } from './wallet-file.ts'

/** A secret as the spending key seals it: bare, or first sealed under a second password. */
export type Envelope<T> = { secret: T } | { stretching: Stretching; sealed: Uint8Array }

export async function enclose<T>(
  secret: T,
  keyPassword: string | undefined,
  tools: PasswordTools,
): Promise<Envelope<T>> {
  if (keyPassword === undefined) return { secret }
  const stretching = freshStretching(tools.random)
  const sealed = await withPasswordKey(keyPassword, stretching, tools, (key) =>
    key.seal('envelope', stretching.salt, secret),
  )
  return { stretching, sealed }
}

export async function disclose<T>(
  envelope: Envelope<T>,
  keyPassword: string | undefined,
  tools: PasswordTools,
): Promise<T> {
  if ('secret' in envelope) return envelope.secret
  if (keyPassword === undefined) {
    throw new SottoError('key_password_needed', 'This key has a second password. Enter it.', {
      field: 'keyPassword',
    })
  }
  const { stretching, sealed } = envelope
  const secret =
    isAffordable(stretching) &&
    (await withPasswordKey(keyPassword, stretching, tools, (key) =>
      key.open('envelope', stretching.salt, sealed),
    ))
  if (!secret) throw wrongPassword('keyPassword', 'second password')
  return secret as T
}

/** The table of spending secrets. Only the password yields one of these. */
export class Secrets {
  readonly #file: WalletFile
  readonly #key: DataKey

  constructor(file: WalletFile, key: DataKey) {
    this.#file = file
    this.#key = key
  }

  get<T>(id: string): Envelope<T> {
    const blinded = this.#key.blind(id)
    const row = this.#file.get<{ sealed: Uint8Array }>('SELECT sealed FROM secrets WHERE id = ?', blinded)
    const envelope = row && this.#key.open('secrets', blinded, row.sealed)
    if (!envelope) throw damaged(this.#file.path)
    return envelope as Envelope<T>
  }

  put<T>(id: string, envelope: Envelope<T>): void {
    const blinded = this.#key.blind(id)
    this.#file.run(
      'INSERT OR REPLACE INTO secrets VALUES (?, ?)',
      blinded,
      this.#key.seal('secrets', blinded, envelope),
    )
  }

  wipe(): void {
    this.#key.wipe()
  }
}
