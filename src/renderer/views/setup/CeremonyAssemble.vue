<script setup lang="ts">
import { reactive } from 'vue'
import type { SavedFile } from '../../../shared/api/fields.ts'
import { call } from '../../api.ts'
import FileField from '../../components/FileField.vue'
import FormDialog from '../../components/FormDialog.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { saveFile } from '../../files.ts'
import { useSession } from '../../stores/session.ts'
import { refuse } from '../../typed.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import { blankFounding, readFounding } from './founding.ts'
import FoundingFields from './FoundingFields.vue'

const props = defineProps<{ networkName: string }>()
const emit = defineEmits<{ saved: [networkName: string] }>()
const session = useSession()
const task = useTask()
const form = reactive({
  requests: [] as SavedFile[],
  founding: { ...blankFounding(), name: props.networkName },
  authority: {},
})

async function assemble() {
  if (form.requests.length === 0) refuse('requests', "Choose every validator's request, yours included.")
  const requests = form.requests.map(({ base64 }) => base64)
  const params = { ...readFounding(form.founding), ...session.ofWallet, ...form.authority, requests }
  const made = await task.run((task) => call('ceremony.assemble', { ...params, task }))
  if (await saveFile(made)) emit('saved', params.name)
}
</script>

<template>
  <FormDialog title="Assemble the genesis" submit="Save genesis" :action="assemble" wide>
    <FileField
      v-model="form.requests"
      label="The validators' requests"
      name="requests"
      hint="Choose them all at once."
      multiple
    />
    <FoundingFields v-model="form.founding" />
    <AuthorityFields v-model="form.authority" />
    <TaskProgress :task label="Assembling" />
  </FormDialog>
</template>
