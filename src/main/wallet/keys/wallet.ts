import { SottoError } from '../../../shared/errors.ts'
import { formatViewKey, type RootKeys } from '../../crypto/keys.ts'
import type { Scalar } from '../../crypto/scalar.ts'
import { Accounts } from '../books/accounts.ts'
import {
  checkStartDate,
  isWatchOnly,
  KeyEntries,
  prepareKey,
  type PreparedKey,
  type StoredKey,
} from './key-entries.ts'
import { cannotSpend, type KeySource, type SpendSecret } from './key-source.ts'
import { Keystore, type Opened } from '../keystore/keystore.ts'
import { checkNewPassword, type PasswordTools } from '../keystore/password.ts'
import { disclose, enclose, type Secrets } from '../keystore/secrets.ts'
import { WalletFile } from '../keystore/wallet-file.ts'

const FIRST_NAME = 'Main'

/** What a caller offers for one signature. */
export interface Authority {
  password?: string
  keyPassword?: string
}

export interface WalletTools extends PasswordTools {
  now(): number
}

function storeKey({ keystore, secrets }: Opened, { entry, envelope }: PreparedKey): void {
  keystore.file.write(() => {
    new KeyEntries(keystore).add(entry)
    new Accounts(keystore).discover(entry.id, 0, entry.name)
    if (envelope) secrets.put(entry.id, envelope)
  })
}

/** An open wallet: what is the same on every network. Locked, it holds no key that can spend. */
export class Wallet {
  readonly keystore: Keystore
  readonly keys: KeyEntries
  readonly accounts: Accounts
  /** When it was last unlocked, touched or asked to sign. */
  lastUsed: number
  readonly #tools: WalletTools
  #secrets: Secrets | undefined

  private constructor({ keystore, secrets }: Opened, tools: WalletTools) {
    this.keystore = keystore
    this.keys = new KeyEntries(keystore)
    this.accounts = new Accounts(keystore)
    this.lastUsed = tools.now()
    this.#tools = tools
    this.#secrets = secrets
  }

  /** Leaves the wallet unlocked. Bad input makes no file. */
  static async create(
    file: { path: string; password: string; hint: string },
    source: KeySource,
    tools: WalletTools,
  ): Promise<Wallet> {
    checkStartDate(source.since, tools.now())
    const key = await prepareKey(FIRST_NAME, source, tools)
    return new Wallet(await Keystore.create(file, tools, (draft) => storeKey(draft, key)), tools)
  }

  /** Leaves the wallet unlocked. */
  static async open(path: string, password: string, tools: WalletTools): Promise<Wallet> {
    return new Wallet(await Keystore.open(WalletFile.open(path), password, tools), tools)
  }

  get isUnlocked(): boolean {
    return this.#secrets !== undefined
  }

  touch(): void {
    this.lastUsed = this.#tools.now()
  }

  async unlock(password: string): Promise<void> {
    const secrets = await this.keystore.unlock(password)
    this.lock()
    this.#secrets = secrets
    this.touch()
  }

  lock(): void {
    this.#secrets?.wipe()
    this.#secrets = undefined
  }

  async checkPassword(password: string): Promise<void> {
    await this.#withSecrets(password, () => undefined)
  }

  /** For one use. A password that is given is checked, and does not unlock the wallet. */
  async spendKey(key: string, authority: Authority): Promise<Scalar> {
    const { spendKey } = await this.#secret(this.keys.get(key), authority)
    this.touch()
    return spendKey
  }

  /** Those of the first key entry, with which a network is founded. */
  async rootKeys(authority: Authority): Promise<RootKeys> {
    const { id, viewKey } = this.keys.get()
    return { viewKey, spendKey: await this.spendKey(id, authority) }
  }

  async addKey(name: string, source: KeySource, password: string): Promise<StoredKey> {
    checkStartDate(source.since, this.#tools.now())
    const key = await prepareKey(name, source, this.#tools)
    await this.#withSecrets(password, (secrets) => storeKey({ keystore: this.keystore, secrets }, key))
    return key.entry
  }

  /** Gives every key entry this start date, or none. */
  setStartDate(since: number | undefined): void {
    checkStartDate(since, this.#tools.now())
    this.keystore.file.write(() => {
      for (const entry of this.keys.all()) this.keys.save({ ...entry, since: since ?? null })
    })
  }

  /** Without a new password, removes the second password. */
  async setSecondPassword(key: string, authority: Authority & { password: string }, newPassword?: string) {
    if (newPassword !== undefined) checkNewPassword(newPassword, 'newPassword')
    const entry = { ...this.keys.get(key), hasSecondPassword: newPassword !== undefined }
    const envelope = await enclose(await this.#secret(entry, authority), newPassword, this.#tools)
    await this.#withSecrets(authority.password, (secrets) =>
      this.keystore.file.write(() => {
        secrets.put(entry.id, envelope)
        this.keys.save(entry)
      }),
    )
    return entry
  }

  async reveal(key: string | undefined, password: string, keyPassword?: string) {
    const entry = this.keys.get(key)
    if (isWatchOnly(entry)) {
      return { kind: entry.kind, secret: await this.viewKey(key, password), hasPassphrase: false }
    }
    const { text, hasPassphrase } = await this.#secret(entry, { password, keyPassword })
    return { kind: entry.kind, secret: text, hasPassphrase }
  }

  async viewKey(key: string | undefined, password: string): Promise<string> {
    await this.checkPassword(password)
    return formatViewKey(this.keys.get(key).viewKey)
  }

  close(): void {
    this.lock()
    this.keystore.close()
  }

  async #secret(entry: StoredKey, { password, keyPassword }: Authority): Promise<SpendSecret> {
    if (isWatchOnly(entry)) throw cannotSpend()
    const envelope = await this.#withSecrets(password, (secrets) => secrets.get<SpendSecret>(entry.id))
    return disclose(envelope, keyPassword, this.#tools)
  }

  async #withSecrets<T>(password: string | undefined, use: (secrets: Secrets) => T): Promise<T> {
    if (password === undefined) {
      if (this.#secrets) return use(this.#secrets)
      throw new SottoError('wallet_locked', 'The wallet is locked. Enter its password.', {
        field: 'password',
      })
    }
    const secrets = await this.keystore.unlock(password)
    try {
      return use(secrets)
    } finally {
      secrets.wipe()
    }
  }
}
