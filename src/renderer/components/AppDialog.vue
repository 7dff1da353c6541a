<script setup lang="ts">
import { X } from 'lucide-vue-next'
import {
  DialogContent,
  DialogDescription,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
} from 'reka-ui'
import { onUnmounted } from 'vue'
import IconButton from './IconButton.vue'

/** Open for as long as it is mounted, so each opening starts with fresh state and no secret lingers. */
const props = defineProps<{ title: string; description?: string; wide?: boolean; held?: boolean }>()
const emit = defineEmits<{ close: [] }>()

const opener = document.activeElement
onUnmounted(() => {
  if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus()
})

function close() {
  if (!props.held) emit('close')
}
</script>

<template>
  <DialogRoot open @update:open="close">
    <DialogPortal>
      <DialogOverlay class="dialog-scrim">
        <DialogContent class="dialog" :class="{ wide }" @interact-outside.prevent>
          <header>
            <DialogTitle>{{ title }}</DialogTitle>
            <DialogDescription :class="description ? 'muted' : 'visually-hidden'">
              {{ description }}
            </DialogDescription>
          </header>
          <div class="dialog-body stack"><slot /></div>
          <IconButton v-if="!held" class="dialog-close" :icon="X" label="Close" @click="close" />
        </DialogContent>
      </DialogOverlay>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.dialog-scrim {
  position: fixed;
  inset: 0;
  z-index: 20;
  display: grid;
  place-items: center;
  background: var(--scrim);
}

.dialog {
  position: relative;
  display: flex;
  flex-direction: column;
  width: min(500px, 100vw - 32px);
  max-height: calc(100vh - 32px);
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--surface);
  box-shadow: var(--shadow-raised);
}

.dialog.wide {
  width: min(700px, 100vw - 32px);
}

.dialog > header {
  padding: var(--space-5) 56px var(--space-3) var(--space-5);
}

.dialog-body {
  padding: var(--space-1) var(--space-5) var(--space-5);
  overflow-y: auto;
  scroll-padding-bottom: 72px;
}

.dialog-body > * {
  flex: none;
}

/* The buttons stay in view while a long form scrolls behind them. */
.dialog-body .form-buttons {
  position: sticky;
  bottom: calc(-1 * var(--space-5));
  margin: calc(-1 * var(--space-2)) calc(-1 * var(--space-5)) calc(-1 * var(--space-5));
  padding: var(--space-3) var(--space-5) var(--space-4);
  background: var(--surface);
}

.dialog-close {
  position: absolute;
  top: var(--space-4);
  right: var(--space-3);
}
</style>
