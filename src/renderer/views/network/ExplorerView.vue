<script setup lang="ts">
import { Blocks, Search } from 'lucide-vue-next'
import { ref } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import { formatDate, formatExactTime } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import DataTable from '../../components/DataTable.vue'
import EmptyState from '../../components/EmptyState.vue'
import QueryResult from '../../components/QueryResult.vue'
import SelectField from '../../components/SelectField.vue'
import ShowMore from '../../components/ShowMore.vue'
import TextField from '../../components/TextField.vue'
import { usePages } from '../../composables/pages.ts'
import { shorten } from '../../format.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'
import BlockDialog from './BlockDialog.vue'
import TransactionDialog from './TransactionDialog.vue'
import TransactionList from './TransactionList.vue'

const LISTS = [
  { value: 'blocks', label: 'Blocks' },
  { value: 'transactions', label: 'Transactions' },
  { value: 'mempool', label: 'Waiting (mempool)' },
] as const

const session = useSession()
const sync = useSync()
const list = ref<(typeof LISTS)[number]['value']>('blocks')
const sought = ref('')
/** A block by its height, or a transaction by its id. */
const opened = ref<number | string>()

const blocks = usePages((paging) => call('explorer.blocks', { ...session.onNetwork, ...paging }), {
  refresh: () => sync.height,
})

function find() {
  const text = sought.value.replace(/[\s,]/g, '').toLowerCase()
  if (text) opened.value = /^\d{1,15}$/.test(text) ? Number(text) : text
}
</script>

<template>
  <form class="row" role="search" @submit.prevent="find">
    <SelectField v-model="list" class="which" label="List" :options="LISTS" hide-label />
    <div class="grow">
      <TextField
        v-model="sought"
        label="Block number or transaction id"
        placeholder="Block number or transaction id"
        hide-label
      />
    </div>
    <AppButton type="submit" :icon="Search">Find</AppButton>
  </form>
  <AppCard v-if="list === 'blocks'" flush>
    <QueryResult :query="blocks">
      <template #default="{ data }">
        <DataTable label="Blocks" :columns="['Block', 'Time', 'Hash', 'Proposer', '>Transactions']">
          <tr v-for="block in data" :key="block.id">
            <td>
              <button type="button" class="link figures" @click="opened = block.height">
                {{ formatCount(block.height) }}
              </button>
            </td>
            <td class="figures">{{ formatDate(block.time) }}, {{ formatExactTime(block.time) }}</td>
            <td class="mono muted">{{ shorten(block.hash, 6) }}</td>
            <td class="muted" :title="block.proposer">{{ shorten(block.proposer, 7) }}</td>
            <td class="number">{{ formatCount(block.transactions) }}</td>
          </tr>
        </DataTable>
        <ShowMore :pages="blocks" />
      </template>
      <template #empty><EmptyState :icon="Blocks" title="No block is verified yet" /></template>
    </QueryResult>
  </AppCard>
  <TransactionList v-else :key="list" :list @open="opened = $event" />
  <BlockDialog
    v-if="typeof opened === 'number'"
    :height="opened"
    @open="opened = $event"
    @close="opened = undefined"
  />
  <TransactionDialog v-else-if="opened" :id="opened" @close="opened = undefined" />
</template>

<style scoped>
.which {
  width: 190px;
}
</style>
