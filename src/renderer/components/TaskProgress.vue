<script setup lang="ts">
import type { Task } from '../composables/task.ts'
import AppButton from './AppButton.vue'
import ProgressBar from './ProgressBar.vue'

defineProps<{ task: Task; label: string }>()
</script>

<template>
  <div v-if="task.name" class="task row">
    <div class="grow">
      <p class="muted small">{{ task.progress?.step ?? label }}</p>
      <ProgressBar
        :label
        :fraction="task.progress?.done ? task.progress.done / task.progress.total : undefined"
      />
    </div>
    <AppButton small :action="task.cancel">Stop</AppButton>
  </div>
</template>

<style scoped>
.task {
  gap: var(--space-4);
}

p {
  margin-bottom: var(--space-1);
}
</style>
