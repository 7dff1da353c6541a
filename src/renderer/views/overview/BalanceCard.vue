<script setup lang="ts">
import { ArrowDownLeft, ArrowUpRight } from 'lucide-vue-next'
import AmountText from '../../components/AmountText.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import QueryResult from '../../components/QueryResult.vue'
import StatFigure from '../../components/StatFigure.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import { useLasting } from '../../composables/lasting.ts'
import { useHoldings } from '../../stores/holdings.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'

const PARTS = {
  pending: 'Pending',
  locked: 'Locked',
  staked: 'Staked',
  unbonding: 'Unbonding',
  total: 'Total',
} as const
const LONG_AMOUNT = 15

const holdings = useHoldings()
// Most payments confirm before anyone could read why their money is reserved.
const isReserved = useLasting(() => !!holdings.balance?.reservedReason)
</script>

<template>
  <AppCard aria-label="Balance">
    <QueryResult v-slot="{ data: { balance } }" :query="holdings.query">
      <div class="top row spread wrap">
        <dl>
          <dt class="row muted">
            Spendable
            <StatusBadge v-if="!balance.complete" tone="warn"
              >Incomplete:
              {{ balance.skippedBefore ? 'older payments skipped' : 'still scanning' }}</StatusBadge
            >
          </dt>
          <dd
            class="hero"
            :class="{ long: balance.spendable.length > LONG_AMOUNT, muted: !balance.complete }"
          >
            <AssetAmount :amount="balance.spendable" />
          </dd>
        </dl>
        <div class="row">
          <AppButton :icon="ArrowDownLeft" to="/receive">Receive</AppButton>
          <AppButton :icon="ArrowUpRight" to="/send" variant="primary">Send</AppButton>
        </div>
      </div>
      <p v-if="isReserved" class="small">{{ balance.reservedReason }}</p>
      <dl class="parts stats">
        <StatFigure v-for="(label, part) in PARTS" :key="part" :label>
          <AmountText :amount="balance[part]" :class="{ muted: balance[part] === '0' }" />
        </StatFigure>
      </dl>
    </QueryResult>
  </AppCard>
</template>

<style scoped>
.hero {
  --amount-minor: 0.55em;

  font-size: var(--text-hero);
  font-weight: 650;
  letter-spacing: -0.025em;
  line-height: 1.25;
}

.long {
  font-size: 30px;
}

.parts {
  --amount-minor: 0.82em;

  padding-top: var(--space-4);
  border-top: 1px solid var(--line);
}
</style>
