import type { Validator } from '../../../shared/api/staking.ts'
import type { Result } from '../../../shared/api/table.ts'
import { call } from '../../api.ts'
import { useQuery } from '../../composables/query.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'

export type StakingRules = Result<'staking.info'>

/** The rules and the validators, as of the last verified block. */
export function useStaking() {
  const session = useSession()
  const holdings = useHoldings()
  const sync = useSync()
  return useQuery(
    async () => {
      const [rules, { data }] = await Promise.all([
        call('staking.info', session.onNetwork),
        call('validator.list', session.inWallet),
      ])
      return { rules, validators: data, operated: data.filter((each) => each.own && isInService(each)) }
    },
    { refresh: () => `${sync.height} ${holdings.revision}` },
  )
}

const isInService = ({ status }: Validator) => status !== 'retired' && status !== 'removed'
