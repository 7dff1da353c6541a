<script setup lang="ts">
import { Check, CircleAlert, Hourglass } from 'lucide-vue-next'
import { computed } from 'vue'
import { formatCount } from '../../shared/amount.ts'
import type { Payment } from '../../shared/api/payments.ts'
import { call } from '../api.ts'
import IconTile from '../components/IconTile.vue'
import ProgressBar from '../components/ProgressBar.vue'
import { now } from '../composables/now.ts'
import { useQuery } from '../composables/query.ts'
import { plural } from '../format.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import AssetAmount from './AssetAmount.vue'
import { isUnderWay, STATUSES } from './words.ts'

/** Follows a payment from the moment it is sent. */
const props = defineProps<{ sent: Payment }>()
const session = useSession()
const holdings = useHoldings()

// A batch can pause without any row of the history changing, hence the clock.
const latest = useQuery(() => call('payment.get', { ...session.inWallet, id: props.sent.id }), {
  refresh: () => holdings.revision + now.value,
})
const payment = computed(() => latest.data ?? props.sent)
const words = computed(() => STATUSES[payment.value.status])
const underWay = computed(() => isUnderWay(payment.value.status))
</script>

<template>
  <div class="progress stack tight" role="status">
    <IconTile
      :icon="payment.status === 'confirmed' ? Check : underWay ? Hourglass : CircleAlert"
      :tone="words.tone"
      large
    />
    <h3>{{ words.label }}</h3>
    <p v-if="payment.amount !== '0'"><AssetAmount :amount="payment.amount" :asset="payment.asset" /></p>
    <p v-if="payment.recipients > 1">
      {{ formatCount(payment.paid) }} of {{ plural(payment.recipients, 'recipient') }} paid
    </p>
    <p class="muted small">{{ words.meaning }}</p>
    <p v-if="payment.reason" class="small">{{ payment.reason }}</p>
    <ProgressBar
      v-if="underWay"
      class="bar"
      label="Confirming"
      :fraction="payment.paid > 0 ? payment.paid / payment.recipients : undefined"
    />
  </div>
</template>

<style scoped>
.progress {
  align-items: center;
  padding: var(--space-3) var(--space-5);
  text-align: center;
}

h3 {
  font-size: var(--text-lg);
}

.bar {
  width: 200px;
}
</style>
