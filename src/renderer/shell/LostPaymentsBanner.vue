<script setup lang="ts">
import { computed, ref } from 'vue'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import { useQuery } from '../composables/query.ts'
import { plural } from '../format.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import LostPaymentsDialog from '../views/second-history/LostPaymentsDialog.vue'
import AppBanner from './AppBanner.vue'

const session = useSession()
const holdings = useHoldings()
const isListing = ref(false)

const lost = useQuery(
  async () =>
    session.isOpen && session.network ? call('payment.lost', { ...session.inWallet, limit: 1 }) : null,
  { subject: () => session.subject, refresh: () => holdings.revision },
)
const total = computed(() => lost.data?.total ?? 0)
</script>

<template>
  <AppBanner
    v-if="total > 0"
    tone="warn"
    :headline="`${plural(total, 'payment')} ${total === 1 ? 'was' : 'were'} lost`"
  >
    The network's new history lacks {{ total === 1 ? 'it' : 'them' }}. The money is back with whoever paid,
    who can send it again.
    <template #actions>
      <AppButton small @click="isListing = true">See lost payments</AppButton>
    </template>
  </AppBanner>
  <LostPaymentsDialog v-if="isListing && session.isOpen" @close="isListing = false" />
</template>
