<script setup lang="ts">
import { formatCount } from '../../../shared/amount.ts'
import type { HistoryReview } from '../../../shared/api/second-history.ts'
import NoticeBox from '../../components/NoticeBox.vue'
import { plural } from '../../format.ts'
import PaymentLine from './PaymentLine.vue'

defineProps<{ review: HistoryReview }>()
</script>

<template>
  <NoticeBox v-if="review.lacking === 0" tone="good">
    The new history has every payment of this wallet.
  </NoticeBox>
  <section v-else aria-label="What the new history lacks">
    <p>
      <strong>The new history lacks {{ plural(review.lacking, 'payment') }} of this wallet.</strong>
      Once you accept, you can send yours again, and ask others to send theirs.
    </p>
    <ul class="lacking" tabindex="0" aria-label="Payments that it lacks">
      <PaymentLine v-for="row in review.data" :key="row.id" :row />
    </ul>
    <p v-if="review.hasMore" class="muted small">
      And {{ formatCount(review.lacking - review.data.length) }} earlier.
    </p>
  </section>
</template>

<style scoped>
.lacking {
  max-height: 170px;
  padding: 0;
  overflow-y: auto;
}
</style>
