<script setup lang="ts">
import { computed } from 'vue'
import type { HistoryRow } from '../../../shared/api/history.ts'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { KINDS } from '../../wallet/words.ts'

export interface Filters {
  kind?: HistoryRow['kind']
  account?: string
  asset?: string
  from: string
  to: string
}

const ALL = { value: undefined, label: 'All' }

const filters = defineModel<Filters>({ required: true })
const session = useSession()
const holdings = useHoldings()

const kinds = [
  ALL,
  ...Object.entries(KINDS).map(([value, label]) => ({ value: value as Filters['kind'], label })),
]
const accounts = computed(() => [
  ALL,
  ...holdings.accounts.map(({ id, name }) => ({ value: id, label: name })),
])
const assets = computed(() => {
  const held = [session.coin, ...holdings.tokens.map(({ asset }) => asset)]
  return [ALL, ...held.map((asset) => ({ value: asset.id, label: holdings.tickerOf(asset) }))]
})
</script>

<template>
  <div class="filters">
    <SelectField v-model="filters.kind" label="Kind" :options="kinds" />
    <SelectField v-model="filters.account" label="Account" :options="accounts" />
    <SelectField v-model="filters.asset" label="Asset" :options="assets" />
    <TextField v-model="filters.from" label="From" name="from" type="date" max="9999-12-31" />
    <TextField v-model="filters.to" label="Until" name="to" type="date" max="9999-12-31" />
  </div>
</template>

<style scoped>
.filters {
  display: grid;
  grid-template-columns: repeat(3, 1fr) repeat(2, 150px);
  align-items: start;
  gap: var(--space-2);
}
</style>
