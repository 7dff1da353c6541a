<script setup lang="ts">
import { CircleCheck } from 'lucide-vue-next'
import { ref } from 'vue'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import EmptyState from '../../components/EmptyState.vue'
import FormDialog from '../../components/FormDialog.vue'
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
/** A payment of the wallet's own, which dismissing leaves unpaid. */
const givingUp = ref<string>()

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
  <FormDialog
    v-else-if="givingUp"
    title="Leave it unpaid?"
    description="Its recipients do not have this money, and Sotto will not remind you again."
    submit="Leave it unpaid"
    variant="danger"
    :action="() => dismiss(givingUp!)"
    @close="givingUp = undefined"
  />
  <AppDialog
    v-else
    title="Lost payments"
    description="They were confirmed in the history that the network gave up. Activity keeps them, marked Lost."
    wide
    @close="emit('close')"
  >
    <QueryResult :query="lost">
      <template #default="{ data }">
        <ul class="lost">
          <PaymentLine v-for="row in data" :key="row.id" :row>
            <div class="row">
              <p class="grow muted small">{{ row.advice }}</p>
              <AppButton
                small
                :action="() => (row.recipients.length > 0 ? (givingUp = row.id) : dismiss(row.id))"
                >Dismiss</AppButton
              >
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

<style scoped>
.lost {
  padding: 0;
}
</style>
