<script setup lang="ts">
import { ref } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import FileField from '../../components/FileField.vue'
import FormDialog from '../../components/FormDialog.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { useToasts } from '../../stores/toasts.ts'
import { loadLedger } from './ledger-file.ts'

const props = defineProps<{ network?: string }>()

const toasts = useToasts()
const task = useTask()
const files = ref<File[]>([])

async function load() {
  const { added, height } = await task.run((task) =>
    loadLedger(files.value[0], { network: props.network, task }),
  )
  toasts.done(
    added > 0
      ? `This computer's copy now ends at block ${formatCount(height)}`
      : 'This computer had every block of that file already',
  )
}
</script>

<template>
  <FormDialog
    title="Load a saved ledger"
    description="Sotto checks every block, and keeps those that this computer lacks."
    submit="Load file"
    :action="load"
  >
    <FileField v-model="files" label="Saved ledger" unread />
    <TaskProgress :task label="Checking every block" />
  </FormDialog>
</template>
