<script setup lang="ts">
import { groupAmount } from '../../shared/amount.ts'
import { call } from '../api.ts'
import QueryResult from '../components/QueryResult.vue'
import TimeChart from '../components/TimeChart.vue'
import { useQuery } from '../composables/query.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import { readMoment } from '../typed.ts'

/** `from` and `to` are days, as a date field gives them. */
const props = defineProps<{ account?: string; asset?: string; from?: string; to?: string; height?: number }>()
const session = useSession()
const holdings = useHoldings()

const points = useQuery(
  async () => {
    const { account, asset } = props
    const [from, to] = [readMoment(props.from ?? '', 'from'), readMoment(props.to ?? '', 'to', 'end')]
    const { data } = await call('history.chart', { ...session.inWallet, account, asset, from, to })
    const ticker = holdings.tickerOf(holdings.assetOf(asset))
    const last = data.at(-1)
    const end = Math.min(Date.now(), to ? Date.parse(to) : Infinity)
    const present = last ? [{ ...last, time: Math.max(end, Date.parse(last.time) + 1000) }] : []
    return [...data, ...present].map(({ time, balance }) => ({
      time,
      value: Number(balance),
      text: `${groupAmount(balance)} ${ticker}`,
    }))
  },
  {
    subject: () => `${props.account} ${props.asset} ${props.from} ${props.to}`,
    refresh: () => holdings.revision,
  },
)
</script>

<template>
  <QueryResult :query="points">
    <template #default="{ data }"
      ><TimeChart label="Balance over time" :points="data" shape="steps" :height
    /></template>
    <template #empty><p class="muted small">The chart begins with the first payment.</p></template>
  </QueryResult>
</template>
