<script setup lang="ts">
import type { ListTable } from '../../../shared/api/payment-lists.ts'
import DataTable from '../../components/DataTable.vue'
import { plural, shorten } from '../../format.ts'
import { columnTitle } from './list-columns.ts'

defineProps<{ table: ListTable }>()

const shown = (cell: string) => (/^\w{60,}$/.test(cell) ? shorten(cell) : cell)
</script>

<template>
  <div class="preview small">
    <DataTable label="The top of the list" :columns="['Row', ...table.columns.map(columnTitle)]">
      <tr v-for="{ number, cells } in table.rows" :key="number">
        <td class="muted fit">{{ number }}</td>
        <td
          v-for="(cell, index) in cells"
          :key="index"
          :class="{ muted: !table.columns[index]?.role, paid: table.columns[index]?.role === 'amount' }"
        >
          <p class="truncate" :title="cell">{{ shown(cell) }}</p>
        </td>
      </tr>
    </DataTable>
    <p v-if="table.count > table.rows.length" class="muted">
      and {{ plural(table.count - table.rows.length, 'more row') }}
    </p>
  </div>
</template>

<style scoped>
.preview :deep(:is(th, td)) {
  padding-block: var(--space-1);
}

td p {
  max-width: 170px;
}

.preview td.paid {
  background: var(--accent-soft);
  font-weight: 600;
}
</style>
