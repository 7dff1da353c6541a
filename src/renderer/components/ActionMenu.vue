<script setup lang="ts">
import { Ellipsis } from 'lucide-vue-next'
import { DropdownMenuContent, DropdownMenuPortal, DropdownMenuRoot, DropdownMenuTrigger } from 'reka-ui'
import IconButton from './IconButton.vue'

withDefaults(defineProps<{ label?: string; align?: 'start' | 'end' }>(), { label: 'More', align: 'end' })
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child>
      <slot name="trigger"><IconButton :icon="Ellipsis" :label="label" /></slot>
    </DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="action-menu" :align="align" :side-offset="4" :collision-padding="8">
        <slot />
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

<style>
.action-menu {
  z-index: 25;
  min-width: 200px;
  max-width: 320px;
  max-height: var(--reka-dropdown-menu-content-available-height);
  padding: var(--space-1);
  overflow-y: auto;
  border: 1px solid var(--line);
  border-radius: 10px;
  background: var(--surface);
  box-shadow: var(--shadow-raised);
}

.action-menu hr {
  margin: var(--space-1) 0;
  border: 0;
  border-top: 1px solid var(--line);
}
</style>
