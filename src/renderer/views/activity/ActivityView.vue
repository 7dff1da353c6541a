<script setup lang="ts">
import { CalendarX, ChartLine, Download, Inbox, ListFilter } from 'lucide-vue-next'
import { computed, ref, shallowRef, watch } from 'vue'
import type { HistoryRow } from '../../../shared/api/history.ts'
import { call } from '../../api.ts'
import ActionMenu from '../../components/ActionMenu.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import MenuItem from '../../components/MenuItem.vue'
import QueryResult from '../../components/QueryResult.vue'
import TextField from '../../components/TextField.vue'
import VirtualList from '../../components/VirtualList.vue'
import { provideFormErrors } from '../../composables/form.ts'
import { usePages } from '../../composables/pages.ts'
import { useSettled } from '../../composables/settled.ts'
import { saveFile } from '../../files.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { useToasts } from '../../stores/toasts.ts'
import { readMoment } from '../../typed.ts'
import BalanceChart from '../../wallet/BalanceChart.vue'
import HistoryDialog from '../../wallet/HistoryDialog.vue'
import HistoryItem from '../../wallet/HistoryItem.vue'
import ScanNotice from '../../wallet/ScanNotice.vue'
import ActivityFilters, { type Filters } from './ActivityFilters.vue'

const noFilters = (): Filters => ({ from: '', to: '' })

const session = useSession()
const holdings = useHoldings()
const toasts = useToasts()
const typed = ref('')
const search = useSettled(() => typed.value.trim())
const filters = ref(noFilters())
const showsFilters = ref(false)
const showsChart = ref(false)
const opened = shallowRef<HistoryRow>()

const filterCount = computed(() => Object.values(filters.value).filter(Boolean).length)
const selection = () => ({
  ...session.inWallet,
  ...filters.value,
  search: search.value || undefined,
  from: readMoment(filters.value.from, 'from'),
  to: readMoment(filters.value.to, 'to', 'end'),
})

const rows = usePages((paging) => call('history.list', { ...selection(), ...paging }), {
  subject: () => JSON.stringify([search.value, filters.value]),
  refresh: () => holdings.revision,
  size: 100,
})

/** A refusal of the dates stands beside its field. */
const dateError = computed(() => (['from', 'to'].includes(rows.error?.field ?? '') ? rows.error : undefined))
const form = provideFormErrors()
watch(dateError, (error) => (form.error.value = error))

async function exportAs(format: 'csv' | 'json') {
  const exported = await call('history.export', { ...selection(), format })
  if (await saveFile(exported)) exported.warnings.forEach(toasts.warn)
}

function clear() {
  typed.value = ''
  filters.value = noFilters()
}
</script>

<template>
  <ScanNotice />
  <div class="row">
    <div class="grow">
      <TextField
        v-model="typed"
        label="Search"
        placeholder="Search memos, names, amounts"
        type="search"
        maxlength="500"
        hide-label
      />
    </div>
    <AppButton :icon="ListFilter" :aria-expanded="showsFilters" @click="showsFilters = !showsFilters">
      Filters{{ filterCount > 0 ? ` (${filterCount})` : '' }}
    </AppButton>
    <AppButton :icon="ChartLine" :aria-expanded="showsChart" @click="showsChart = !showsChart"
      >Chart</AppButton
    >
    <ActionMenu>
      <template #trigger><AppButton :icon="Download">Export</AppButton></template>
      <MenuItem @select="exportAs('csv')">As CSV, for a spreadsheet</MenuItem>
      <MenuItem @select="exportAs('json')">As JSON</MenuItem>
    </ActionMenu>
  </div>
  <ActivityFilters v-if="showsFilters" v-model="filters" />
  <AppCard v-if="showsChart && !dateError">
    <BalanceChart
      :account="filters.account"
      :asset="filters.asset === 'native' ? undefined : filters.asset"
      :from="filters.from"
      :to="filters.to"
      :height="120"
    />
  </AppCard>
  <AppCard class="list" flush>
    <EmptyState v-if="dateError" :icon="CalendarX" title="Check the dates">
      <AppButton small @click="clear">Clear the search and filters</AppButton>
    </EmptyState>
    <QueryResult v-else :query="rows">
      <template #default="{ data }">
        <VirtualList
          v-slot="{ row }"
          class="rows"
          label="Payments"
          :rows="data"
          :row-height="58"
          @end="rows.hasMore && rows.more()"
        >
          <HistoryItem :row @click="opened = row" />
        </VirtualList>
      </template>
      <template #empty>
        <EmptyState v-if="search || filterCount > 0" :icon="ListFilter" title="Nothing matches">
          <AppButton small @click="clear">Clear the search and filters</AppButton>
        </EmptyState>
        <EmptyState
          v-else
          :icon="Inbox"
          :title="holdings.balance?.complete ? 'No payments yet' : 'None found so far'"
          text="What you send and receive appears here."
        />
      </template>
    </QueryResult>
  </AppCard>
  <HistoryDialog v-if="opened" :opened @close="opened = undefined" />
</template>

<style scoped>
.list {
  position: relative;
  flex: 1;
  min-height: 240px;
}

.rows {
  position: absolute;
  inset: 0;
  border-radius: var(--radius-lg);
}
</style>
