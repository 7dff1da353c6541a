<script setup lang="ts">
import { formatCount } from '../../shared/amount.ts'
import type { Plan } from '../../shared/api/payments.ts'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import NoticeBox from '../components/NoticeBox.vue'
import { useSession } from '../stores/session.ts'
import AssetAmount from './AssetAmount.vue'

/** Offers the same plan at the fee that a busy network asks. Nothing is paid until that plan is confirmed. */
const props = defineProps<{ plan: Plan; needed: number; disabled?: boolean }>()
const raised = defineModel<Plan | undefined>({ required: true })
const session = useSession()

async function raise() {
  const params = { ...session.inWallet, plan: props.plan.plan, feeMultiple: props.needed }
  raised.value = await call('payment.planAgain', params)
}
</script>

<template>
  <NoticeBox v-if="raised" tone="warn" title="You have chosen a higher fee">
    <p>
      It is <AssetAmount :amount="raised.fee" /> instead of <AssetAmount :amount="plan.fee" />. Only your
      provider says that the network is busy; Sotto cannot check that.
    </p>
    <template #action>
      <AppButton small :disabled @click="raised = undefined">Use the lower fee</AppButton>
    </template>
  </NoticeBox>
  <NoticeBox v-else tone="warn" title="The network seems busy">
    <p>
      At this fee it may wait, or expire with nothing spent. Your provider says that going through now takes
      {{ formatCount(needed) }} times the minimum fee.
    </p>
    <template #action><AppButton small :disabled :action="raise">See the higher fee</AppButton></template>
  </NoticeBox>
</template>
