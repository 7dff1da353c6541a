<script setup lang="ts">
import { CircleCheck } from 'lucide-vue-next'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import EmptyState from '../../components/EmptyState.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShowMore from '../../components/ShowMore.vue'
import { usePages } from '../../composables/pages.ts'
import { saveFile } from '../../files.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { useReview } from '../../wallet/review.ts'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import PaymentLine from './PaymentLine.vue'

const emit = defineEmits<{ close: [] }>()
const session = useSession()
const holdings = useHoldings()
const { review, startReview } = useReview()

const lost = usePages((paging) => call('payment.lost', { ...session.inWallet, ...paging }), {
  refresh: () => holdings.revision,
})

const resend = (id: string) =>
  startReview('Send again', call('payment.planResend', { ...session.inWallet, id }))

async function dismiss(id: string) {
  await call('payment.dismissLost', { ...session.inWallet, id })
  holdings.changed()
}

const saveEvidence = async () => saveFile(await call('network.evidence', session.onNetwork))
</script>

<template>
  <ReviewDialog v-if="review" v-bind="review" confirm="Send payment" />
  <AppDialog
    v-else
    title="Lost payments"
    description="They were confirmed in the history that the network gave up. Activity keeps them, marked Lost."
    wide
    @close="emit('close')"
  >
    <QueryResult :query="lost">
      <template #default="{ data }">
        <ul>
          <PaymentLine v-for="row in data" :key="row.id" :row>
            <div class="row">
              <p class="grow muted small">{{ row.advice }}</p>
              <AppButton small :action="() => dismiss(row.id)">Dismiss</AppButton>
              <AppButton v-if="row.state === 'unsent'" small variant="primary" :action="() => resend(row.id)">
                Send again
              </AppButton>
            </div>
          </PaymentLine>
        </ul>
        <ShowMore :pages="lost" />
      </template>
      <template #empty><EmptyState :icon="CircleCheck" title="Nothing is left to send again" /></template>
    </QueryResult>
    <div class="form-buttons row end">
      <AppButton :action="saveEvidence">Save the evidence</AppButton>
      <AppButton @click="emit('close')">Done</AppButton>
    </div>
  </AppDialog>
</template>
