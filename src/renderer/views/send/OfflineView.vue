<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import type { SavedFile } from '../../../shared/api/fields.ts'
import type { Payment, Plan } from '../../../shared/api/payments.ts'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import FileField from '../../components/FileField.vue'
import FormDialog from '../../components/FormDialog.vue'
import StepList from '../../components/StepList.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { saveFile } from '../../files.ts'
import { useSession } from '../../stores/session.ts'
import { refuse } from '../../typed.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import PlanSummary from '../../wallet/PlanSummary.vue'
import SentDialog from '../../wallet/SentDialog.vue'

const STEPS = [
  { id: 'plan', title: 'Plan in the watch-only wallet' },
  { id: 'sign', title: 'Sign in the wallet that has the keys' },
  { id: 'send', title: 'Send from the watch-only wallet' },
]

const session = useSession()
const task = useTask()
const plans = shallowRef<SavedFile[]>([])
const signed = shallowRef<SavedFile[]>([])
const reviewed = ref<{ file: string; plan: Plan; authority: object }>()
const sent = shallowRef<Payment>()

async function review() {
  const file = plans.value[0]?.base64 ?? refuse('file', 'Choose the plan that the watch-only wallet saved.')
  reviewed.value = { file, authority: {}, plan: await call('offline.review', { ...session.ofWallet, file }) }
}

async function sign() {
  const { file, authority } = reviewed.value!
  const made = await task.run((task) =>
    call('offline.sign', { ...session.ofWallet, ...authority, file, task }),
  )
  if (await saveFile(made)) plans.value = []
}

async function broadcast() {
  const file = signed.value[0]?.base64 ?? refuse('file', 'Choose the file that the offline wallet signed.')
  sent.value = await call('offline.broadcast', { ...session.inWallet, file })
  signed.value = []
}
</script>

<template>
  <AppCard class="narrow">
    <StepList :steps="STEPS">
      <template #plan>
        <p class="muted small">
          Fill in a payment there as usual, and save it for signing. A watch-only wallet is made from the view
          key under Settings, Keys.
        </p>
      </template>
      <template #sign>
        <p v-if="session.wallet?.watchOnly" class="muted small">
          That computer needs no network. This wallet cannot sign.
        </p>
        <AppForm v-else :action="review" submit="Review plan"
          ><FileField v-model="plans" label="Plan file"
        /></AppForm>
      </template>
      <template #send>
        <AppForm
          v-if="session.network"
          :action="broadcast"
          submit="Send signed payment"
          :variant="session.wallet?.watchOnly ? 'primary' : 'secondary'"
        >
          <FileField v-model="signed" label="Signed file" />
        </AppForm>
        <p v-else class="muted small">Take the signed file back to it.</p>
      </template>
    </StepList>
  </AppCard>
  <FormDialog
    v-if="reviewed"
    title="Review: offline payment"
    description="These figures were worked out here, from your keys."
    submit="Sign and save"
    :action="sign"
    @close="reviewed = undefined"
  >
    <PlanSummary :plan="reviewed.plan" whole-addresses />
    <AuthorityFields v-model="reviewed.authority" :needs-key-password="reviewed.plan.needsKeyPassword" />
    <TaskProgress :task label="Signing" />
  </FormDialog>
  <SentDialog v-if="sent" title="Payment" :sent @close="sent = undefined" />
</template>
