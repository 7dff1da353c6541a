<script setup lang="ts">
import { computed } from 'vue'
import { formatCount } from '../../shared/amount.ts'
import { formatDateTime } from '../../shared/time.ts'
import AppButton from '../components/AppButton.vue'
import NoticeBox from '../components/NoticeBox.vue'
import { useHoldings } from '../stores/holdings.ts'
import { useRescan } from './rescan.ts'

/** A new block leaves the scan behind for a moment, which is not worth a notice that comes and goes. */
const BACKLOG_WORTH_SAYING = 50

const rescan = useRescan()
const holdings = useHoldings()

const behind = computed(() => {
  const { scan } = holdings
  return scan && !scan.complete && (scan.scanned === 0 || scan.total - scan.scanned > BACKLOG_WORTH_SAYING)
})
</script>

<template>
  <NoticeBox v-if="behind && holdings.scan" title="Still looking for your payments">
    <template v-if="holdings.scan.total > 0"
      >{{ formatCount(holdings.scan.scanned) }} of {{ formatCount(holdings.scan.total) }} entries are
      scanned.</template
    >
    The balance and history are incomplete until the whole ledger has been read.
  </NoticeBox>
  <NoticeBox v-if="holdings.balance?.skippedBefore" tone="warn">
    Payments from before {{ formatDateTime(holdings.balance.skippedBefore) }} were skipped, so the balance may
    be too low, and the history and its export leave them out.
    <template #action><AppButton small :action="rescan">Scan everything</AppButton></template>
  </NoticeBox>
</template>
