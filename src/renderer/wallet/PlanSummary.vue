<script setup lang="ts">
import { computed } from 'vue'
import { formatCount } from '../../shared/amount.ts'
import type { Plan } from '../../shared/api/payments.ts'
import AmountText from '../components/AmountText.vue'
import FactRow from '../components/FactRow.vue'
import FoldAway from '../components/FoldAway.vue'
import NoticeBox from '../components/NoticeBox.vue'
import VirtualList from '../components/VirtualList.vue'
import { formatBytes, plural, shorten } from '../format.ts'
import AssetAmount from './AssetAmount.vue'
import { lockEnd } from './words.ts'

/** A plan from another computer needs `wholeAddresses`: an address can be made to look like another at its ends. */
const props = defineProps<{ plan: Plan; wholeAddresses?: boolean }>()
const only = computed(() => (props.plan.payments.length === 1 ? props.plan.payments[0] : undefined))
</script>

<template>
  <div class="headline">
    <p v-if="plan.amount !== '0'" class="total"><AssetAmount :amount="plan.amount" :asset="plan.asset" /></p>
    <p class="muted">{{ plan.summary }}</p>
  </div>
  <NoticeBox v-if="plan.warnings.length > 0" tone="warn"
    ><div class="stack tight">
      <p v-for="warning in plan.warnings" :key="warning">{{ warning }}</p>
    </div></NoticeBox
  >
  <div v-if="only" class="well">
    <p class="small">
      To <strong v-if="only.label">{{ only.label }}</strong>
    </p>
    <p class="address mono">{{ only.address }}</p>
  </div>
  <div>
    <dl>
      <FactRow v-if="only?.memo" label="Memo">{{ only.memo }}</FactRow>
      <FactRow v-if="only?.lock" label="Time lock">Available {{ lockEnd(only.lock) }}</FactRow>
      <FactRow :label="plan.transactions > 1 ? `Fee, for ${plural(plan.transactions, 'transaction')}` : 'Fee'"
        ><AssetAmount :amount="plan.fee"
      /></FactRow>
      <slot />
    </dl>
    <VirtualList
      v-if="plan.payments.length > 1"
      v-slot="{ row }"
      class="recipients"
      label="Recipients"
      :rows="plan.payments"
      :row-height="wholeAddresses ? 116 : 48"
    >
      <div class="recipient row spread">
        <div class="small">
          <p v-if="wholeAddresses" class="address mono">{{ row.address }}</p>
          <p v-else class="truncate" :class="{ mono: !row.label }" :title="row.address">
            {{ row.label ?? shorten(row.address, 12) }}
          </p>
          <p class="muted truncate" :title="row.memo">
            {{ [row.lock && `Available ${lockEnd(row.lock)}`, row.memo].filter(Boolean).join(' · ') }}
          </p>
        </div>
        <AmountText class="paid" :amount="row.amount" />
      </div>
    </VirtualList>
    <FoldAway summary="Details">
      <dl class="small">
        <FactRow label="Notes spent">{{ formatCount(plan.inputs) }}</FactRow>
        <FactRow label="Change"><AssetAmount :amount="plan.change" :asset="plan.asset" /></FactRow>
        <FactRow label="Size"
          >{{ formatBytes(plan.size) }} in {{ plural(plan.transactions, 'transaction') }}</FactRow
        >
        <FactRow v-if="plan.inputs > 0" label="Sender hidden among">{{
          plural(plan.hiddenAmong, 'real note')
        }}</FactRow>
      </dl>
    </FoldAway>
  </div>
</template>

<style scoped>
.total {
  --amount-minor: 0.7em;

  font-size: 26px;
  font-weight: 650;
  letter-spacing: -0.02em;
  line-height: 1.3;
}

.address {
  font-size: var(--text-xs);
  word-break: break-all;
}

.recipients {
  max-height: max(172px, 100vh - 480px);
  margin: var(--space-1) 0 var(--space-2);
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

.recipient {
  height: 100%;
  padding: 0 var(--space-3);
}

.paid {
  flex: none;
}
</style>
