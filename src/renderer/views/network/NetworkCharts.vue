<script setup lang="ts">
import { formatCount } from '../../../shared/amount.ts'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import QueryResult from '../../components/QueryResult.vue'
import TimeChart from '../../components/TimeChart.vue'
import { every } from '../../composables/now.ts'
import { useQuery } from '../../composables/query.ts'
import { formatBytes, plural } from '../../format.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'

const BLOCKS_CHARTED = 40

const session = useSession()
const sync = useSync()

const blocks = useQuery(
  async () => {
    const { data } = await call('explorer.blocks', { ...session.onNetwork, limit: BLOCKS_CHARTED })
    return data.toReversed().map(({ time, height, transactions }) => ({
      time,
      value: transactions,
      text: `${plural(transactions, 'transaction')} in block ${formatCount(height)}`,
    }))
  },
  { refresh: () => sync.height },
)
const traffic = useQuery(
  async () =>
    (await call('network.traffic', session.onNetwork)).data.map(({ time, received, sent }) => ({
      time,
      value: (received + sent) / 1000,
      text: `${formatBytes(received)} in, ${formatBytes(sent)} out`,
    })),
  { refresh: every(5) },
)

const charts = [
  { title: 'Transactions per block', query: blocks, shape: 'bars' },
  { title: 'Traffic with providers, in kB', query: traffic, shape: 'line' },
] as const
</script>

<template>
  <div class="columns wide">
    <AppCard v-for="{ title, query, shape } in charts" :key="title" :title>
      <QueryResult :query>
        <template #default="{ data }"
          ><TimeChart :label="title" :points="data" :shape :height="120"
        /></template>
        <template #empty><p class="muted small">Nothing to show yet.</p></template>
      </QueryResult>
    </AppCard>
  </div>
</template>
