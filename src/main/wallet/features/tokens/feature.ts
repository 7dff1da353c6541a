import type { WalletFeature } from '../feature.ts'

export const tokens: WalletFeature<'allocate' | 'issue' | 'burn'> = {
  actions: {
    allocate: {
      row: 'genesis',
      isGenesisOnly: true,
      summary: (_, { total }) => `Allocate ${total} at the founding.`,
      amount: ({ amount }) => amount,
    },
    issue: {
      row: 'issue',
      summary: ({ name }, { total }) => `Issue ${total} of the new token "${name}".`,
      amount: ({ supply }) => supply,
      creates: ({ name, ticker, decimals, supply }) => ({ name, ticker, decimals, supply }),
    },
    burn: {
      row: 'burn',
      summary: (_, { total }) => `Destroy ${total} for good.`,
      amount: ({ amount }) => amount,
    },
  },
}
