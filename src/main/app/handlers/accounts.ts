import { formatAddress } from '../../../shared/address.ts'
import { formatAmount } from '../../../shared/amount.ts'
import type { Account, accountMethods } from '../../../shared/api/accounts.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { readAddress } from '../../crypto/addresses.ts'
import type { StoredAccount } from '../../wallet/books/accounts.ts'
import { balanceOf } from '../../wallet/books/balance.ts'
import { NATIVE, sumOf } from '../../wallet/formats.ts'
import { isWatchOnly } from '../../wallet/keys/key-entries.ts'
import { skipNotice } from '../../wallet/scan/skipped.ts'
import type { Session } from '../../wallet/session.ts'
import type { App } from '../context.ts'

function accountView({ wallet, addresses, notes, light }: Session, account: StoredAccount): Account {
  const { id, name, key } = account
  const entry = wallet.keys.get(key)
  return {
    id,
    name,
    key,
    watchOnly: isWatchOnly(entry),
    needsKeyPassword: entry.hasSecondPassword,
    address: addresses.first(account).address,
    spendable: formatAmount(sumOf(notes.spendable(id, NATIVE)), light.nativeAsset().decimals),
  }
}

export const accountHandlers = (app: App): Handlers<typeof accountMethods> => ({
  async 'balance.get'(params) {
    const session = await app.wallets.session(params).current()
    return balanceOf(session, session.wallet.accounts.filter(params.account)?.id)
  },

  async 'account.list'(params) {
    const session = await app.wallets.session(params).current()
    return {
      data: session.wallet.accounts.all().map((account) => accountView(session, account)),
      ...skipNotice(session),
    }
  },

  async 'account.create'(params) {
    const session = await app.wallets.session(params).current()
    const { accounts, keys } = session.wallet
    return accountView(session, accounts.create(keys.get(params.key), params.name))
  },

  async 'account.rename'(params) {
    const session = await app.wallets.session(params).current()
    const { accounts } = session.wallet
    return accountView(session, accounts.rename(accounts.get(params.account), params.name))
  },

  'address.get'(params) {
    const { addresses, wallet } = app.wallets.session(params)
    return addresses.view(addresses.first(wallet.accounts.get(params.account)))
  },

  'address.create'(params) {
    const { addresses, wallet } = app.wallets.session(params)
    return addresses.view(addresses.create(wallet.accounts.get(params.account), params.label))
  },

  'address.list'(params) {
    const { addresses, wallet } = app.wallets.session(params)
    return addresses.list(wallet.accounts.filter(params.account), params)
  },

  'address.setLabel'(params) {
    const { addresses } = app.wallets.session(params)
    return addresses.view(addresses.setLabel(params.id, params.label))
  },

  'address.check'(params) {
    const { addresses, contacts, light } = app.wallets.session(params)
    const parsed = readAddress(params.address, light.chainId)
    const address = formatAddress(parsed)
    return { address, own: addresses.locate(parsed) !== undefined, contact: contacts.nameOf(address) ?? null }
  },
})
