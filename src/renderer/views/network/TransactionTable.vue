<script setup lang="ts">
import { formatCount } from '../../../shared/amount.ts'
import type { PublicTransaction } from '../../../shared/api/explorer.ts'
import DataTable from '../../components/DataTable.vue'
import { shorten } from '../../format.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import { kindOf } from './transaction-words.ts'

defineProps<{ transactions: PublicTransaction[] }>()
const emit = defineEmits<{ open: [id: string] }>()
</script>

<template>
  <DataTable label="Transactions" :columns="['Transaction', 'Kind', '>Block', '>Notes in, out', '>Fee']">
    <tr v-for="transaction in transactions" :key="transaction.id">
      <td class="mono">
        <template v-if="transaction.height === null">{{ shorten(transaction.id, 6) }}</template>
        <button v-else type="button" class="link" @click="emit('open', transaction.id)">
          {{ shorten(transaction.id, 6) }}
        </button>
      </td>
      <td>{{ kindOf(transaction) }}</td>
      <td class="number">{{ transaction.height === null ? '–' : formatCount(transaction.height) }}</td>
      <td class="number">{{ transaction.inputs }}, {{ transaction.outputs }}</td>
      <td class="number"><AssetAmount :amount="transaction.fee" /></td>
    </tr>
  </DataTable>
</template>
