<script setup lang="ts">
import { formatCount } from '../../../shared/amount.ts'
import { formatDateTime } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import AppDialog from '../../components/AppDialog.vue'
import FactRow from '../../components/FactRow.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShortText from '../../components/ShortText.vue'
import { useQuery } from '../../composables/query.ts'
import { useSession } from '../../stores/session.ts'
import TransactionTable from './TransactionTable.vue'

const props = defineProps<{ height: number }>()
const emit = defineEmits<{ open: [transaction: string] }>()
const session = useSession()
const block = useQuery(() => call('explorer.block', { ...session.onNetwork, height: props.height }))
</script>

<template>
  <AppDialog :title="`Block ${formatCount(height)}`" wide>
    <QueryResult v-slot="{ data }" :query="block">
      <dl>
        <FactRow label="Time">{{ formatDateTime(data.block.time) }}</FactRow>
        <FactRow label="Hash"><ShortText :text="data.block.hash" what="hash" /></FactRow>
        <FactRow label="App hash"><ShortText :text="data.appHash" what="app hash" /></FactRow>
        <FactRow label="Proposer">{{ data.block.proposer }}</FactRow>
        <FactRow label="Transactions">{{ formatCount(data.block.transactions) }}</FactRow>
      </dl>
      <TransactionTable
        v-if="data.transactions.length > 0"
        :transactions="data.transactions"
        @open="emit('open', $event)"
      />
    </QueryResult>
  </AppDialog>
</template>
