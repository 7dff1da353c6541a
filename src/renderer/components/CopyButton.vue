<script setup lang="ts">
import { Copy } from 'lucide-vue-next'
import { useToasts } from '../stores/toasts.ts'
import AppButton from './AppButton.vue'
import IconButton from './IconButton.vue'

/** `what` completes "Copy …". Without a `variant` it is an icon alone. */
const props = defineProps<{ text: string; what: string; variant?: 'primary' | 'secondary' }>()
const toasts = useToasts()

async function copy() {
  await window.sotto.copy(props.text)
  toasts.done(`Copied the ${props.what}`)
}
</script>

<template>
  <AppButton v-if="variant" :variant :icon="Copy" :action="copy">Copy {{ what }}</AppButton>
  <IconButton v-else :icon="Copy" :label="`Copy ${what}`" @click="copy" />
</template>
