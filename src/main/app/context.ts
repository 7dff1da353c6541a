import type { Foundation } from './foundation.ts'
import type { Networks } from './networks/networks.ts'
import type { Wallets } from './wallets.ts'

export interface App extends Foundation {
  networks: Networks
  wallets: Wallets
}
