import type { EventData } from '../../shared/api/events.ts'
import type { WalletSummary } from '../../shared/api/wallets.ts'
import { SottoError, toErrorData } from '../../shared/errors.ts'
import type { LightNode } from '../light/light-node.ts'
import { AutoLock } from '../wallet/keys/auto-lock.ts'
import { isWatchOnly, KeyEntries } from '../wallet/keys/key-entries.ts'
import type { KeySource } from '../wallet/keys/key-source.ts'
import { Wallet, type WalletTools } from '../wallet/keys/wallet.ts'
import { importBackup } from '../wallet/keystore/backup.ts'
import { damaged } from '../wallet/keystore/faults.ts'
import { WalletFolder } from '../wallet/keystore/folder.ts'
import { Queue } from '../wallet/queue.ts'
import type { SigningWorkers } from '../wallet/send/signing.ts'
import { Session } from '../wallet/session.ts'
import type { Foundation } from './foundation.ts'
import type { Networks } from './networks/networks.ts'

type Dependencies = Foundation & { networks: Networks }

interface Opened {
  name: string
  wallet: Wallet
  sessions: Map<LightNode, Session>
}

/** The wallets of a home. Each that is open has a session on every network. */
export class Wallets {
  readonly #app: Dependencies
  readonly #folder: WalletFolder
  readonly #tools: WalletTools
  readonly #opened = new Set<Opened>()
  /** Opening, making, renaming and closing run one at a time, so that no file is opened twice. */
  readonly #queue = new Queue()
  readonly #autoLock: AutoLock
  readonly #stopListening: () => void

  constructor(app: Dependencies) {
    this.#app = app
    this.#folder = new WalletFolder(app.home.wallets)
    this.#tools = {
      stretch: (input) => app.workers.run('stretchPassword', input),
      random: (length) => app.random(length),
      now: () => app.now(),
    }
    this.#autoLock = new AutoLock({
      now: this.#tools.now,
      minutes: () => app.config.values['wallet.autoLockMinutes'],
      wallets: () => [...this.#opened].map(({ wallet }) => wallet),
      lock: (wallet) => this.#lock([...this.#opened].find((opened) => opened.wallet === wallet)!),
    })
    this.#stopListening = app.events.listen(({ name, data }) => {
      if (name === 'changed' && data.what === 'networks')
        for (const opened of this.#opened) this.#attach(opened)
    })
  }

  list(): WalletSummary[] {
    return this.#folder.names().map((name) => this.summary(name))
  }

  summary(wanted: string): WalletSummary {
    const opened = this.#find(wanted)
    if (!opened) {
      const name = this.#folder.find(wanted)
      return { name, state: 'closed', hint: this.#folder.hintOf(name), watchOnly: null }
    }
    const { name, wallet } = opened
    const state = wallet.isUnlocked ? 'unlocked' : 'locked'
    return { name, state, hint: wallet.keystore.hint, watchOnly: wallet.keys.all().every(isWatchOnly) }
  }

  get(name: string): Wallet {
    return this.#require(name).wallet
  }

  session({ wallet, network }: { wallet: string; network?: string }): Session {
    const opened = this.#require(wallet)
    return this.#sessionOn(opened, this.#app.networks.get(network))
  }

  create(name: string, { password, hint = '' }: { password: string; hint?: string }, source: KeySource) {
    return this.#queue.run(async () => {
      this.#folder.checkFree(name)
      this.#folder.sweep()
      this.#adopt(
        name,
        await Wallet.create({ path: this.#folder.pathOf(name), password, hint }, source, this.#tools),
      )
    })
  }

  import(name: string, password: string, bytes: Uint8Array): Promise<void> {
    return this.#queue.run(async () => {
      this.#folder.checkFree(name)
      const path = this.#folder.pathOf(name)
      await importBackup({ bytes, password, path }, this.#tools, ({ keystore, secrets }) => {
        const entries = new KeyEntries(keystore).all()
        if (entries.length === 0) throw damaged(keystore.file.path)
        for (const entry of entries) if (!isWatchOnly(entry)) secrets.get(entry.id)
      })
      this.#adopt(name, await Wallet.open(path, password, this.#tools))
    })
  }

  /** Checks the password. A wallet that is unlocked already stays so. */
  open(wanted: string, password: string, state: 'locked' | 'unlocked'): Promise<Wallet> {
    return this.#queue.run(async () => {
      let wallet = this.#find(wanted)?.wallet
      if (!wallet) {
        const name = this.#folder.find(wanted)
        wallet = await Wallet.open(this.#folder.pathOf(name), password, this.#tools)
        if (state === 'locked') wallet.lock()
        this.#adopt(name, wallet)
      } else if (state === 'unlocked') {
        await wallet.unlock(password)
        this.noticeChange()
      } else await wallet.checkPassword(password)
      return wallet
    })
  }

  rename(wanted: string, name: string): Promise<void> {
    return this.#queue.run(() => {
      const opened = this.#require(wanted)
      if (name === opened.name) return
      this.#folder.checkFree(name, opened.name)
      opened.wallet.keystore.file.moveTo(this.#folder.pathOf(name))
      opened.name = name
      this.noticeChange()
    })
  }

  lock(name: string): void {
    const opened = this.#find(name)
    if (opened) this.#lock(opened)
  }

  lockAll(): void {
    for (const opened of this.#opened) this.#lock(opened)
  }

  /** After a change to the keys or their start dates, which each session's scan must follow. */
  follow(name: string): void {
    for (const session of this.#require(name).sessions.values()) session.scanning.follow()
    this.noticeChange()
  }

  noticeChange(): void {
    this.#app.events.emit('changed', { what: 'wallets' })
  }

  closeOne(name: string): Promise<void> {
    return this.#queue.run(async () => {
      const opened = this.#find(name)
      if (opened) await this.#release(opened)
    })
  }

  close(): Promise<void> {
    this.#autoLock.stop()
    this.#stopListening()
    return this.#queue.run(async () => {
      await Promise.all([...this.#opened].map((opened) => this.#release(opened)))
    })
  }

  /** Signs in a worker. */
  readonly sign: SigningWorkers['sign'] = (job, signal, onProgress) =>
    this.#app.workers.run('signOrder', job, {
      signal,
      onProgress: ({ done, total }) => onProgress(done, total),
    })

  /** Throws if there is no such file. */
  #find(wanted: string): Opened | undefined {
    this.#autoLock.check()
    const named = (name: string) => [...this.#opened].find((opened) => opened.name === name)
    return named(wanted) ?? named(this.#folder.find(wanted))
  }

  #require(name: string): Opened {
    const opened = this.#find(name)
    if (!opened)
      throw new SottoError('wallet_closed', `"${name}" is closed. Open it with its password.`, {
        field: 'wallet',
      })
    return opened
  }

  #adopt(name: string, wallet: Wallet): void {
    const opened = { name, wallet, sessions: new Map() }
    this.#autoLock.check()
    this.#opened.add(opened)
    this.#attach(opened)
    this.noticeChange()
  }

  #attach(opened: Opened): void {
    const networks = this.#app.networks.all()
    for (const [light, session] of opened.sessions) {
      if (networks.some((network) => network.light === light)) continue
      opened.sessions.delete(light)
      void session.close()
    }
    for (const network of networks) {
      try {
        this.#sessionOn(opened, network)
      } catch (error) {
        // The keys stay within reach. A call that needs this network will meet the error itself.
        this.#app.log.warn(
          { code: toErrorData(error).code, network: network.id },
          'A wallet cannot follow a network',
        )
      }
    }
  }

  #sessionOn(opened: Opened, { id, light }: { id: string; light: LightNode }): Session {
    const { log, events, workers } = this.#app
    const session =
      opened.sessions.get(light) ??
      new Session(opened.wallet, light, {
        log,
        random: this.#tools.random,
        now: this.#tools.now,
        emit: (name, data) =>
          events.emit(name, { wallet: opened.name, network: id, ...data } as EventData<typeof name>),
        threads: workers.size,
        scan: (job, signal) => workers.run('scanEntries', job, { signal }),
        scanStretch: (keys, stretch, signal) => workers.run('scanStretch', { keys, stretch }, { signal }),
        sign: this.sign,
      })
    opened.sessions.set(light, session)
    return session
  }

  #lock({ wallet, sessions }: Opened): void {
    for (const session of sessions.values()) session.payer.pause()
    if (!wallet.isUnlocked) return
    wallet.lock()
    this.noticeChange()
  }

  async #release(opened: Opened): Promise<void> {
    this.#opened.delete(opened)
    opened.wallet.lock()
    await Promise.all([...opened.sessions.values()].map((session) => session.close()))
    opened.wallet.close()
    this.noticeChange()
  }
}
