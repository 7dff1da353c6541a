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
import AssetAmount from '../../wallet/AssetAmount.vue'
import { kindOf } from './transaction-words.ts'

const props = defineProps<{ id: string }>()
const session = useSession()
const transaction = useQuery(() => call('explorer.transaction', { ...session.onNetwork, id: props.id }))
</script>

<template>
  <AppDialog
    title="Transaction"
    description="As everyone sees it: without sender, recipient or the amount paid."
  >
    <QueryResult v-slot="{ data }" :query="transaction">
      <dl>
        <FactRow label="Id"><ShortText :text="data.id" what="transaction id" /></FactRow>
        <FactRow label="Kind">{{ kindOf(data) }}</FactRow>
        <FactRow v-if="data.height !== null" label="Block">{{ formatCount(data.height) }}</FactRow>
        <FactRow v-if="data.time" label="Time">{{ formatDateTime(data.time) }}</FactRow>
        <FactRow label="Notes spent">{{ data.inputs }}</FactRow>
        <FactRow label="Notes made">{{ data.outputs }}</FactRow>
        <FactRow label="Fee"><AssetAmount :amount="data.fee" /></FactRow>
      </dl>
    </QueryResult>
  </AppDialog>
</template>
