<script setup lang="ts" generic="Picked extends SavedFile | File">
import { FileCheck, FileUp, X } from 'lucide-vue-next'
import { ref } from 'vue'
import type { SavedFile } from '../../shared/api/fields.ts'
import { readPicked } from '../files.ts'
import { formatBytes, plural } from '../format.ts'
import { refuse } from '../typed.ts'
import FormField from './FormField.vue'
import IconButton from './IconButton.vue'

/** The API's limit on a file, here on all that are picked together, so that none is read in vain. */
const MAX_BYTES = 48 * 2 ** 20

const props = withDefaults(
  defineProps<{
    label: string
    name?: string
    hint?: string
    multiple?: boolean
    /** Gives the browser's `File`s, of any size, for the caller to read. */
    unread?: boolean
  }>(),
  {
    name: 'file',
  },
)
const files = defineModel<Picked[]>({ required: true })
const hovering = ref(false)

/** The input covers the whole area, so the browser hands it dropped files as well as chosen ones. */
async function take(event: Event) {
  const input = event.target as HTMLInputElement
  const picked = [...(input.files ?? [])]
  input.value = ''
  const size = picked.reduce((sum, file) => sum + file.size, 0)
  if (size > MAX_BYTES && !props.unread)
    refuse(props.name, `That is ${formatBytes(size)}. Sotto reads at most 48 MiB at once.`)
  if (picked.length > 0)
    files.value = (props.unread ? picked : await Promise.all(picked.map(readPicked))) as Picked[]
}
</script>

<template>
  <FormField v-slot="{ control }" :label :name :hint>
    <div class="drop row" :class="{ hovering, filled: files.length > 0 }">
      <input
        type="file"
        title=""
        :multiple
        v-bind="control"
        @change="take"
        @dragenter="hovering = true"
        @dragleave="hovering = false"
        @dragover.stop
        @drop.stop="hovering = false"
      />
      <component :is="files.length > 0 ? FileCheck : FileUp" :size="18" />
      <span v-if="files.length > 1">{{ plural(files.length, 'file') }}</span>
      <span v-else-if="files[0]" class="truncate">{{ files[0].name }}</span>
      <span v-else>Choose {{ multiple ? 'files, or drop them' : 'a file, or drop it' }} here</span>
      <IconButton v-if="files.length > 0" class="remove" :icon="X" label="Remove" @click="files = []" />
    </div>
  </FormField>
</template>

<style scoped>
.drop {
  position: relative;
  justify-content: center;
  min-height: 60px;
  padding: 0 var(--space-4);
  border: 1px dashed var(--line-strong);
  border-radius: var(--radius);
  background: var(--sunken);
  color: var(--text-muted);
}

.filled,
.hovering,
.drop:hover {
  border-color: var(--accent);
  background: var(--accent-soft);
  color: var(--text);
}

.drop:has(input:focus-visible) {
  outline: 2px solid var(--accent);
}

input {
  position: absolute;
  inset: 0;
  width: 100%;
  cursor: pointer;
  opacity: 0;
}

.remove {
  position: relative;
}
</style>
