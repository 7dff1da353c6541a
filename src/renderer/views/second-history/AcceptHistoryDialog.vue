<script setup lang="ts">
import { Download } from 'lucide-vue-next'
import { ref, shallowRef, useTemplateRef } from 'vue'
import { MAX_PAGE } from '../../../shared/api/fields.ts'
import type { HistoryReview } from '../../../shared/api/second-history.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import AppForm from '../../components/AppForm.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import TextField from '../../components/TextField.vue'
import { useQuery } from '../../composables/query.ts'
import { useTask } from '../../composables/task.ts'
import { saveFile } from '../../files.ts'
import { useSession } from '../../stores/session.ts'
import LackingPayments from './LackingPayments.vue'

const emit = defineEmits<{ close: [] }>()
const session = useSession()
const task = useTask()
const form = useTemplateRef('form')

const [typed, code] = [ref(''), ref('')]
/** The founder's invite, and what its history lacks. */
const invited = shallowRef<{ link: string; review: HistoryReview }>()
/** The computer that signs has nobody to ask, unless it has made way for another. */
const signer = useQuery(async () => {
  const { hold } = await call('node.status', session.onNetwork)
  return session.network?.founder === true && hold?.reason !== 'standby'
})

const reviewOf = (params: { link?: string; task?: string }) =>
  call('network.reviewHistory', { ...session.inWallet, ...params, limit: MAX_PAGE })
const latest = useQuery(() => reviewOf({}))

async function check() {
  const link = typed.value
  invited.value = { link, review: await task.run((task) => reviewOf({ link, task })) }
}

async function accept(word: { link?: string; code?: string }) {
  await task.run((task) => call('network.acceptHistory', { ...session.onNetwork, ...word, task }))
  emit('close')
}

const saveEvidence = async () => saveFile(await call('network.evidence', session.onNetwork))
</script>

<template>
  <AppDialog
    title="A second history"
    :description="session.network?.name"
    wide
    :held="form?.busy"
    @close="emit('close')"
  >
    <AppForm
      v-if="invited"
      ref="form"
      :action="() => accept({ link: invited!.link, code })"
      submit="Accept the new history"
    >
      <LackingPayments :review="invited.review" />
      <TextField
        v-model="code"
        label="The founder's code"
        name="code"
        mono
        placeholder="XXXX-XXXX-XXXX-XXXX"
        hint="Have the founder read you this invite's short code, in person or by telephone. Sotto compares it."
      />
      <TaskProgress :task label="Changing to the new history" />
      <template #buttons="{ busy }">
        <AppButton :disabled="busy" @click="invited = undefined">Back</AppButton>
      </template>
    </AppForm>
    <AppForm
      v-else
      ref="form"
      :action="signer.data ? () => accept({}) : check"
      :submit="signer.data ? 'Keep this computer\'s history' : 'Check invite'"
    >
      <NoticeBox v-if="latest.error && !signer.data" tone="warn">
        The new history cannot be fetched yet. The founder's invite will say where it is.
      </NoticeBox>
      <QueryResult v-else v-slot="{ data }" :query="latest"><LackingPayments :review="data" /></QueryResult>
      <p v-if="signer.data">
        This computer signs the blocks. If you keep its history, make a new invite afterwards: each member
        needs it, and its code, to carry on.
      </p>
      <TextField
        v-else
        v-model="typed"
        label="The founder's new invite"
        name="link"
        :rows="2"
        mono
        placeholder="sotto://join/…"
        hint="Ask the founder what happened. If it was an accident, they make a new invite for you."
      />
      <TaskProgress :task label="Comparing the histories" />
      <template #buttons>
        <AppButton :icon="Download" :action="saveEvidence">Save the evidence</AppButton>
      </template>
    </AppForm>
  </AppDialog>
</template>
