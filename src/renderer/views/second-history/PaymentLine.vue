<script setup lang="ts">
import type { HistoryRow } from '../../../shared/api/history.ts'
import { formatDateTime } from '../../../shared/time.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import { titleOf } from '../../wallet/words.ts'

defineProps<{ row: HistoryRow }>()
</script>

<template>
  <li class="line stack tight">
    <div class="row">
      <div class="grow">
        <p class="title truncate">{{ titleOf(row) }}</p>
        <p class="muted small truncate">
          {{ formatDateTime(row.time) }}
          <template v-if="row.note || row.memo"
            >· <bdi>{{ row.note || row.memo }}</bdi></template
          >
        </p>
      </div>
      <AssetAmount
        v-if="row.amount !== '0'"
        class="title"
        :amount="row.amount"
        :asset="row.asset"
        :signed="row.kind !== 'transfer'"
      />
    </div>
    <slot />
  </li>
</template>

<style scoped>
.line {
  padding: var(--space-2) 0;
  border-bottom: 1px solid var(--line);
}

.title {
  font-weight: 550;
}
</style>
