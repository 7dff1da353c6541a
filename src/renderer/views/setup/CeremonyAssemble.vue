<script setup lang="ts">
import { reactive, shallowRef } from 'vue'
import type { FoundingReview as Review } from '../../../shared/api/founding-review.ts'
import type { SavedFile } from '../../../shared/api/fields.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import AppForm from '../../components/AppForm.vue'
import FileField from '../../components/FileField.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { saveFile } from '../../files.ts'
import { useSession } from '../../stores/session.ts'
import { refuse } from '../../typed.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import { blankFounding, readFounding } from './founding.ts'
import FoundingFields from './FoundingFields.vue'
import FoundingReview from './FoundingReview.vue'

const props = defineProps<{ networkName: string }>()
const emit = defineEmits<{ saved: [networkName: string]; close: [] }>()
const session = useSession()
const task = useTask()
const form = reactive({
  requests: [] as SavedFile[],
  founding: { ...blankFounding(), name: props.networkName },
  authority: {},
})
const review = shallowRef<Review>()

async function showReview() {
  const validators = form.requests.length
  if (validators === 0) refuse('requests', "Choose every validator's request, yours included.")
  review.value = await call('network.review', { ...readFounding(form.founding), validators })
}

async function assemble() {
  const requests = form.requests.map(({ base64 }) => base64)
  const params = { ...readFounding(form.founding), ...session.ofWallet, ...form.authority, requests }
  const made = await task.run((task) => call('ceremony.assemble', { ...params, task }))
  if (await saveFile(made)) emit('saved', params.name)
  emit('close')
}
</script>

<template>
  <AppDialog title="Assemble the genesis" wide :held="!!task.name" @close="emit('close')">
    <AppForm v-if="!review" :action="showReview" submit="Review terms">
      <FileField
        v-model="form.requests"
        label="The validators' requests"
        name="requests"
        hint="Choose them all at once."
        multiple
      />
      <FoundingFields v-model="form.founding" />
      <template #buttons><AppButton @click="emit('close')">Cancel</AppButton></template>
    </AppForm>
    <AppForm v-else :action="assemble" submit="Save genesis">
      <FoundingReview :review />
      <AuthorityFields v-model="form.authority" />
      <TaskProgress :task label="Assembling" />
      <template #buttons="{ busy }">
        <AppButton :disabled="busy" @click="review = undefined">Change terms</AppButton>
      </template>
    </AppForm>
  </AppDialog>
</template>
