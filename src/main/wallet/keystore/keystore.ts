import { SottoError } from '../../../shared/errors.ts'
import { KEY_BYTES } from '../../crypto/sodium.ts'
import { Collection, type CollectionName } from './collection.ts'
import { DataKey } from './data-key.ts'
import {
  checkHint,
  readHeader,
  unwrapKeys,
  wipeKeys,
  wrapKeys,
  writeHeader,
  type DataKeys,
} from './header.ts'
import { checkNewPassword, type PasswordTools } from './password.ts'
import { Secrets } from './secrets.ts'
import { WalletFile } from './wallet-file.ts'

/** A keystore just opened, with the secrets that its password also gave. Wipe them to lock it. */
export interface Opened {
  keystore: Keystore
  secrets: Secrets
}

/** An open wallet file with its viewing key. It can read and write every record, and no spending secret. */
export class Keystore {
  readonly file: WalletFile
  readonly #key: DataKey
  readonly #tools: PasswordTools

  private constructor(file: WalletFile, key: DataKey, tools: PasswordTools) {
    this.file = file
    this.#key = key
    this.#tools = tools
  }

  static #opened(file: WalletFile, keys: DataKeys, tools: PasswordTools): Opened {
    return {
      keystore: new Keystore(file, new DataKey(keys.viewing, tools.random), tools),
      secrets: new Secrets(file, new DataKey(keys.spending, tools.random)),
    }
  }

  /** The file appears only once `fill` has put the first key into it. */
  static async create(
    { path, password, hint }: { path: string; password: string; hint: string },
    tools: PasswordTools,
    fill: (draft: Opened) => void,
  ): Promise<Opened> {
    checkNewPassword(password, 'password')
    checkHint(hint, password)
    const keys = { viewing: tools.random(KEY_BYTES), spending: tools.random(KEY_BYTES) }
    const wrapped = await wrapKeys(keys, password, tools)
    const draft = Keystore.#opened(WalletFile.draft(path), keys, tools)
    try {
      writeHeader(draft.keystore.file, { ...wrapped, hint })
      fill(draft)
      draft.keystore.file.saveAs(path)
      return Keystore.#opened(WalletFile.open(path), keys, tools)
    } finally {
      draft.secrets.wipe()
      draft.keystore.close()
      wipeKeys(keys)
    }
  }

  /** Takes over the file, and closes it if the password is wrong. */
  static async open(file: WalletFile, password: string, tools: PasswordTools): Promise<Opened> {
    try {
      const keys = await unwrapKeys(readHeader(file), password, tools)
      const opened = Keystore.#opened(file, keys, tools)
      wipeKeys(keys)
      return opened
    } catch (error) {
      file.close()
      throw error
    }
  }

  get hint(): string {
    return readHeader(this.file).hint
  }

  setHint(hint: string): void {
    writeHeader(this.file, { ...readHeader(this.file), hint })
  }

  collection<T>(name: CollectionName): Collection<T> {
    return new Collection(this.file, this.#key, name)
  }

  /** Checks the password. */
  async unlock(password: string): Promise<Secrets> {
    const keys = await unwrapKeys(readHeader(this.file), password, this.#tools)
    const secrets = new Secrets(this.file, new DataKey(keys.spending, this.#tools.random))
    wipeKeys(keys)
    return secrets
  }

  /** One row changes, so the file opens with the old password or the new whenever the process dies. */
  async changePassword(password: string, newPassword: string, hint = ''): Promise<void> {
    checkNewPassword(newPassword, 'newPassword')
    checkHint(hint, newPassword)
    const before = readHeader(this.file)
    const keys = await unwrapKeys(before, password, this.#tools)
    const wrapped = await wrapKeys(keys, newPassword, this.#tools).finally(() => wipeKeys(keys))
    if (Buffer.compare(readHeader(this.file).salt, before.salt) !== 0) {
      throw new SottoError('wrong_password', 'The password was changed meanwhile. Enter the present one.', {
        field: 'password',
      })
    }
    writeHeader(this.file, { ...wrapped, hint })
  }

  /** Whether a record is as this wallet sealed it. */
  isAuthentic(row: { collection: number; id: Uint8Array; sealed: Uint8Array }): boolean {
    return this.#key.open(`records/${row.collection}`, row.id, row.sealed) !== undefined
  }

  close(): void {
    this.file.close()
    this.#key.wipe()
  }
}
