import type { Handlers } from '../../../shared/api/method.ts'
import type { walletMethods } from '../../../shared/api/wallets.ts'
import { describeKey } from '../../wallet/keys/key-entries.ts'
import type { KeySource } from '../../wallet/keys/key-source.ts'
import { newPhrase, readPhrase } from '../../wallet/keys/phrase.ts'
import type { App } from '../context.ts'
import { backUp, restoreNetworks } from '../copies/backup.ts'
import { bytesOfFile, dayOf, savedFile } from './files.ts'

const timeOf = (text: string | undefined) => (text === undefined ? undefined : Date.parse(text))

/** An empty field of a form means no second password. */
function sourceOf(params: Omit<KeySource, 'since'> & { since?: string }): KeySource {
  const { kind, secret, passphrase, keyPassword, since } = params
  return { kind, secret, passphrase, keyPassword: keyPassword || undefined, since: timeOf(since) }
}

export const walletHandlers = (app: App): Handlers<typeof walletMethods> => ({
  'wallet.list': () => ({ data: app.wallets.list() }),

  'wallet.newPhrase': ({ words }) => ({ phrase: newPhrase(words, app.random) }),

  async 'wallet.create'(params) {
    const phrase =
      params.phrase === undefined
        ? newPhrase(params.words, app.random)
        : await readPhrase(params.phrase, 'phrase')
    await app.wallets.create(params.name, params, { kind: 'phrase', secret: phrase })
    return { phrase }
  },

  async 'wallet.restore'(params) {
    await app.wallets.create(params.name, params, sourceOf(params))
    return app.wallets.summary(params.name)
  },

  async 'wallet.open'({ wallet, password }) {
    await app.wallets.open(wallet, password, 'locked')
    return app.wallets.summary(wallet)
  },

  async 'wallet.unlock'({ wallet, password }) {
    await app.wallets.open(wallet, password, 'unlocked')
    return app.wallets.summary(wallet)
  },

  'wallet.lock'({ wallet }) {
    app.wallets.lock(wallet)
    return app.wallets.summary(wallet)
  },

  async 'wallet.close'({ wallet }) {
    await app.wallets.closeOne(wallet)
    return {}
  },

  'wallet.touch'({ wallet }) {
    app.wallets.get(wallet).touch()
    return {}
  },

  async 'wallet.rename'({ wallet, name }) {
    await app.wallets.rename(wallet, name)
    return app.wallets.summary(name)
  },

  'wallet.setHint'({ wallet, hint }) {
    app.wallets.get(wallet).keystore.setHint(hint)
    app.wallets.noticeChange()
    return app.wallets.summary(wallet)
  },

  async 'wallet.changePassword'({ wallet, password, newPassword, hint }) {
    await app.wallets.get(wallet).keystore.changePassword(password, newPassword, hint)
    app.wallets.noticeChange()
    return {}
  },

  async 'wallet.backup'({ wallet: name, password, history }) {
    await app.wallets.get(name).checkPassword(password)
    const { bytes, networks } = await backUp(app, name, { history })
    return { ...savedFile(`${name}-${dayOf(app.now())}.sotto-backup`, bytes), networks }
  },

  async 'wallet.import'({ name, password, file }) {
    await app.wallets.import(name, password, bytesOfFile(file))
    return { ...app.wallets.summary(name), networks: await restoreNetworks(app, app.wallets.get(name)) }
  },

  'wallet.status': (params) => app.wallets.session(params).scanning.state(),

  'wallet.sync': (params, { signal, progress }) =>
    app.wallets
      .session(params)
      .scanning.sync(signal, ({ scanned, total }) => progress('Scanning', scanned, total)),

  'wallet.rescan'(params) {
    const session = app.wallets.session(params)
    session.wallet.setStartDate(timeOf(params.since))
    session.scanning.rescan()
    app.wallets.follow(params.wallet)
    return session.scanning.state()
  },

  'key.list': ({ wallet }) => ({ data: app.wallets.get(wallet).keys.all().map(describeKey) }),

  async 'key.add'(params) {
    const entry = await app.wallets.get(params.wallet).addKey(params.name, sourceOf(params), params.password)
    app.wallets.follow(params.wallet)
    return describeKey(entry)
  },

  async 'key.setSecondPassword'({ wallet, key, newPassword, ...authority }) {
    const entry = await app.wallets.get(wallet).setSecondPassword(key, authority, newPassword || undefined)
    app.wallets.noticeChange()
    return describeKey(entry)
  },

  'key.reveal': ({ wallet, key, password, keyPassword }) =>
    app.wallets.get(wallet).reveal(key, password, keyPassword),

  'key.viewKey': async ({ wallet, key, password }) => ({
    viewKey: await app.wallets.get(wallet).viewKey(key, password),
  }),
})
