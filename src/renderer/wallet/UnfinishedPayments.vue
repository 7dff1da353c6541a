<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import { formatCount } from '../../shared/amount.ts'
import type { Payment } from '../../shared/api/payments.ts'
import { formatDateTime } from '../../shared/time.ts'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import FormDialog from '../components/FormDialog.vue'
import NoticeBox from '../components/NoticeBox.vue'
import TaskProgress from '../components/TaskProgress.vue'
import { useQuery } from '../composables/query.ts'
import { useTask } from '../composables/task.ts'
import { plural } from '../format.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import AssetAmount from './AssetAmount.vue'
import AuthorityFields from './AuthorityFields.vue'
import { STATUSES } from './words.ts'

const session = useSession()
const holdings = useHoldings()
const task = useTask()
const resuming = shallowRef<Payment>()
const cancelling = shallowRef<Payment>()
const authority = ref({})

/** A single payment that merely waits for its block needs nobody's attention. */
const payments = useQuery(
  async () => {
    const { data } = await call('payment.list', { ...session.inWallet, unfinished: true })
    return data.filter(({ status, recipients }) => status !== 'pending' || recipients > 1)
  },
  { refresh: () => holdings.revision },
)

async function resume({ id }: Payment) {
  await task.run((task) => call('payment.resume', { ...session.inWallet, ...authority.value, id, task }))
  holdings.changed()
}

async function cancel({ id }: Payment) {
  await call('payment.cancel', { ...session.inWallet, id })
  holdings.changed()
}

function closeResume() {
  resuming.value = undefined
  authority.value = {}
}
</script>

<template>
  <NoticeBox
    v-for="payment in payments.data"
    :key="payment.id"
    :tone="payment.status === 'pending' ? 'info' : 'warn'"
    :title="STATUSES[payment.status].label"
  >
    <AssetAmount :amount="payment.amount" :asset="payment.asset" />, begun
    {{ formatDateTime(payment.created) }}: {{ formatCount(payment.paid) }} of
    {{ plural(payment.recipients, 'recipient') }} paid.
    {{ payment.status === 'pending' ? '' : (payment.reason ?? STATUSES[payment.status].meaning) }}
    <template v-if="payment.status === 'paused'" #action>
      <div class="row">
        <AppButton small @click="cancelling = payment">Cancel the rest</AppButton>
        <AppButton small variant="primary" @click="resuming = payment">Resume</AppButton>
      </div>
    </template>
  </NoticeBox>
  <FormDialog
    v-if="resuming"
    title="Resume the payment"
    description="Only those who have not been paid will be."
    submit="Resume"
    :action="() => resume(resuming!)"
    @close="closeResume"
  >
    <AuthorityFields v-model="authority" />
    <TaskProgress :task label="Signing" />
  </FormDialog>
  <FormDialog
    v-if="cancelling"
    title="Give up the rest?"
    description="What has been sent stays sent. The other recipients will not be paid."
    submit="Give up the rest"
    variant="danger"
    :action="() => cancel(cancelling!)"
    @close="cancelling = undefined"
  />
</template>
