<script setup lang="ts">
import type { SavedFile } from '../../../shared/api/fields.ts'
import FormDialog from '../../components/FormDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { saveFile } from '../../files.ts'

/** Says what a proof reveals before it is made, then saves it. */
const props = defineProps<{
  title: string
  reveals: string
  make: (task: string) => Promise<{ file: SavedFile }>
}>()
const task = useTask()

const save = async () => saveFile(await task.run(props.make))
</script>

<template>
  <FormDialog :title submit="Save proof" :action="save">
    <NoticeBox tone="warn" title="What it reveals">{{ reveals }}</NoticeBox>
    <slot />
    <TaskProgress :task label="Proving" />
  </FormDialog>
</template>
