<script setup lang="ts">
import {
  ArrowDownLeft,
  ArrowLeftRight,
  ArrowUpRight,
  Coins,
  Flame,
  KeyRound,
  Landmark,
  Sprout,
  Vote,
} from 'lucide-vue-next'
import { computed } from 'vue'
import type { HistoryRow } from '../../shared/api/history.ts'
import { formatDateTime } from '../../shared/time.ts'
import IconTile from '../components/IconTile.vue'
import StatusBadge from '../components/StatusBadge.vue'
import { now } from '../composables/now.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSync } from '../stores/sync.ts'
import AssetAmount from './AssetAmount.vue'
import TokenBadges from './TokenBadges.vue'
import { isUnderWay, lockEnd, STATUSES, titleOf } from './words.ts'

const ICONS = {
  received: ArrowDownLeft,
  sent: ArrowUpRight,
  transfer: ArrowLeftRight,
  genesis: Landmark,
  issue: Coins,
  burn: Flame,
  stake: Sprout,
  unstake: Sprout,
  withdraw: Sprout,
  governance: Vote,
  offerSigner: KeyRound,
  acceptSigner: KeyRound,
}

const props = defineProps<{ row: HistoryRow }>()
const holdings = useHoldings()
const sync = useSync()

const failed = computed(() => props.row.status !== 'confirmed' && !isUnderWay(props.row.status))
const stillLocked = computed(() => {
  const { lock } = props.row
  return lock && ('height' in lock ? lock.height > (sync.height ?? 0) : Date.parse(lock.time) > now.value)
})
</script>

<template>
  <button type="button" class="item row">
    <IconTile :icon="ICONS[row.kind]" :tone="failed ? 'bad' : row.kind === 'received' ? 'good' : 'neutral'" />
    <span class="lines grow">
      <span class="title truncate">{{ titleOf(row) }}</span>
      <span class="muted small truncate">
        {{ formatDateTime(row.time)
        }}<template v-if="row.note || row.memo">
          · <bdi>{{ row.note || row.memo }}</bdi></template
        >
      </span>
    </span>
    <span class="lines figure">
      <AssetAmount
        v-if="row.amount !== '0'"
        class="title"
        :class="{ failed }"
        :amount="row.amount"
        :asset="row.asset"
        :signed="row.kind !== 'transfer'"
      />
      <span class="row badges">
        <StatusBadge v-if="row.status !== 'confirmed'" :tone="STATUSES[row.status].tone">
          {{ STATUSES[row.status].label }}
        </StatusBadge>
        <StatusBadge v-else-if="row.lock && stillLocked" tone="warn"
          >Available {{ lockEnd(row.lock) }}</StatusBadge
        >
        <StatusBadge v-else-if="holdings.tokenOf(row.asset.id)?.unasked" tone="warn"
          >Unasked token</StatusBadge
        >
        <TokenBadges :token="{ sharesTicker: row.asset.distinctTicker !== undefined }" />
      </span>
    </span>
  </button>
</template>

<style scoped>
.item {
  gap: var(--space-3);
  width: 100%;
  height: 57px;
  padding: 0 var(--space-5);
  outline-offset: -2px;
}

.item:hover {
  background: var(--hover);
}

.lines {
  display: grid;
}

.figure {
  flex: none;
  justify-items: end;
}

.badges {
  gap: var(--space-1);
}

.title {
  font-weight: 550;
}

.failed {
  color: var(--text-muted);
  text-decoration: line-through;
}
</style>
