<script setup lang="ts">
import { onMounted, useTemplateRef, watch } from 'vue'

const NEAR_END_PX = 24

const props = defineProps<{ label: string; lines: readonly string[] }>()
const view = useTemplateRef('view')
let following = true

function follow() {
  if (following) view.value?.scrollTo({ top: view.value.scrollHeight })
}

function noteScroll({ target }: Event) {
  const { scrollHeight, scrollTop, clientHeight } = target as HTMLElement
  following = scrollHeight - scrollTop - clientHeight < NEAR_END_PX
}

onMounted(follow)
watch(() => props.lines, follow, { flush: 'post' })
</script>

<template>
  <pre ref="view" class="log mono" role="group" :aria-label="label" tabindex="0" @scroll="noteScroll">{{
    lines.join('\n')
  }}</pre>
</template>

<style scoped>
.log {
  max-height: 260px;
  padding: var(--space-3);
  overflow: auto;
  border-radius: var(--radius);
  background: var(--sunken);
  font-size: var(--text-xs);
  white-space: pre-wrap;
}
</style>
