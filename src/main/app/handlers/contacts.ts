import { formatAddress } from '../../../shared/address.ts'
import type { contactMethods } from '../../../shared/api/contacts.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { pageOf } from '../../../shared/api/paging.ts'
import { readAddress } from '../../crypto/addresses.ts'
import { readRequest } from '../../wallet/books/requests.ts'
import type { App } from '../context.ts'

export const contactHandlers = (app: App): Handlers<typeof contactMethods> => ({
  'contact.list': (params) => pageOf(app.wallets.session(params).contacts.list(params.search), params),

  'contact.save'(params) {
    const { contacts, light } = app.wallets.session(params)
    return contacts.save({ ...params, address: formatAddress(readAddress(params.address, light.chainId)) })
  },

  'contact.remove'(params) {
    app.wallets.session(params).contacts.remove(params.id)
    return {}
  },

  'request.create': (params) => app.wallets.session(params).requests.create(params),

  'request.list': (params) => app.wallets.session(params).requests.list(params),

  'request.get': (params) => app.wallets.session(params).requests.get(params.id),

  'request.remove'(params) {
    app.wallets.session(params).requests.remove(params.id)
    return {}
  },

  'request.read': ({ link, network }) => readRequest(app.networks.get(network).light, link),
})
