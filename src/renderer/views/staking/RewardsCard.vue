<script setup lang="ts">
import { groupAmount } from '../../../shared/amount.ts'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import QueryResult from '../../components/QueryResult.vue'
import TimeChart from '../../components/TimeChart.vue'
import { useQuery } from '../../composables/query.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'

const session = useSession()
const holdings = useHoldings()

const points = useQuery(
  async () => {
    const { data } = await call('stake.rewards', session.inWallet)
    if (data.length < 2) return []
    return data.map(({ time, earned }) => ({
      time,
      value: Number(earned),
      text: `${groupAmount(earned)} ${session.coin.ticker}`,
    }))
  },
  { refresh: () => holdings.revision },
)
</script>

<template>
  <AppCard title="Rewards over time">
    <QueryResult :query="points">
      <template #default="{ data }"><TimeChart label="Rewards over time" :points="data" /></template>
      <template #empty
        ><p class="muted small">Rewards are added to your stake at the end of each epoch.</p></template
      >
    </QueryResult>
  </AppCard>
</template>
