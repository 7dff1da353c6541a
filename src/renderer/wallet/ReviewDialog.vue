<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef } from 'vue'
import type { Payment, Plan } from '../../shared/api/payments.ts'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import AppDialog from '../components/AppDialog.vue'
import AppForm from '../components/AppForm.vue'
import NoticeBox from '../components/NoticeBox.vue'
import TaskProgress from '../components/TaskProgress.vue'
import { useTask } from '../composables/task.ts'
import { saveFile } from '../files.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import AuthorityFields from './AuthorityFields.vue'
import OutbidNotice from './OutbidNotice.vue'
import PlanSummary from './PlanSummary.vue'
import SentDialog from './SentDialog.vue'

/** Every spend passes through here: the plan as it will be signed, then how it fares. */
const props = withDefaults(defineProps<{ plan: Plan; title: string; confirm?: string }>(), {
  confirm: 'Confirm',
})
const emit = defineEmits<{ back: []; sent: []; close: [] }>()

const session = useSession()
const holdings = useHoldings()
const task = useTask()
const form = useTemplateRef('form')
const authority = ref({})
const sent = shallowRef<Payment>()
/** The same plan at a higher fee, once the user has asked to see it. */
const raised = shallowRef<Plan>()
const shown = computed(() => raised.value ?? props.plan)
/** One for the whole review, so that trying again after a lost reply cannot pay twice. */
const idempotencyKey = crypto.randomUUID()

async function sign() {
  const params = { ...session.inWallet, ...authority.value, plan: shown.value.plan, idempotencyKey }
  sent.value = await task.run((task) => call('payment.confirm', { ...params, task }))
  authority.value = {}
  holdings.changed()
  // After a refusal the form is kept, to be tried again.
  if (sent.value.status !== 'refused') emit('sent')
}

async function exportPlan() {
  const made = await call('offline.export', { ...session.inWallet, plan: shown.value.plan })
  if (await saveFile(made)) emit('close')
}
</script>

<template>
  <SentDialog v-if="sent" :title :sent @close="emit('close')" />
  <AppDialog v-else :title="`Review: ${title.toLowerCase()}`" :held="form?.busy" @close="emit('back')">
    <AppForm
      ref="form"
      :action="plan.watchOnly ? exportPlan : sign"
      :submit="plan.watchOnly ? 'Save for signing' : confirm"
    >
      <PlanSummary :plan="shown"><slot /></PlanSummary>
      <OutbidNotice
        v-if="plan.outbid"
        v-model="raised"
        :plan
        :needed="plan.outbid.needed"
        :disabled="form?.busy"
      />
      <NoticeBox v-if="plan.watchOnly">
        This wallet cannot sign. Save the plan, sign it under Send, Offline signing in the wallet that has the
        keys, and bring the signed file back.
      </NoticeBox>
      <AuthorityFields v-else v-model="authority" :needs-key-password="plan.needsKeyPassword" />
      <TaskProgress :task label="Signing" />
      <template #buttons="{ busy }"
        ><AppButton :disabled="busy" @click="emit('back')">Back</AppButton></template
      >
    </AppForm>
  </AppDialog>
</template>
