<script setup lang="ts">
import { Inbox } from 'lucide-vue-next'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShowMore from '../../components/ShowMore.vue'
import { every } from '../../composables/now.ts'
import { usePages } from '../../composables/pages.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'
import TransactionTable from './TransactionTable.vue'

const props = defineProps<{ list: 'transactions' | 'mempool' }>()
const emit = defineEmits<{ open: [id: string] }>()
const session = useSession()
const sync = useSync()

const rows = usePages((paging) => call(`explorer.${props.list}`, { ...session.onNetwork, ...paging }), {
  refresh: props.list === 'mempool' ? every(3) : () => sync.height,
})
</script>

<template>
  <NoticeBox v-if="list === 'mempool'" tone="warn"
    >Not verified: this is only what a provider says is waiting.</NoticeBox
  >
  <AppCard flush>
    <QueryResult :query="rows">
      <template #default="{ data }">
        <TransactionTable :transactions="data" @open="emit('open', $event)" />
        <ShowMore :pages="rows" />
      </template>
      <template #empty
        ><EmptyState :icon="Inbox" :title="list === 'mempool' ? 'Nothing is waiting' : 'No transactions yet'"
      /></template>
    </QueryResult>
  </AppCard>
</template>
