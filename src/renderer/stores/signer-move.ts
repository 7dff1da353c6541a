import { defineStore } from 'pinia'
import { call } from '../api.ts'
import { useQuery } from '../composables/query.ts'
import { useHoldings } from './holdings.ts'
import { useSession } from './session.ts'
import { useSync } from './sync.ts'

/** Who signs for the network in view, and how a move of the signing stands. */
export const useSignerMove = defineStore('signer-move', () => {
  const session = useSession()
  const holdings = useHoldings()
  const sync = useSync()
  const query = useQuery(
    async () =>
      session.network && call('signer.status', session.isOpen ? session.inWallet : session.onNetwork),
    {
      subject: () => session.subject,
      refresh: () => [session.networks, session.isOpen, sync.height, holdings.revision],
    },
  )
  return { query }
})
