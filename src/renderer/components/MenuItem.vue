<script setup lang="ts">
import { DropdownMenuItem } from 'reka-ui'
import type { Component } from 'vue'

defineProps<{ icon?: Component }>()
const emit = defineEmits<{ select: [] }>()
</script>

<template>
  <DropdownMenuItem class="menu-item row" @select="emit('select')">
    <component :is="icon" v-if="icon" :size="16" class="muted" />
    <span class="truncate"><slot /></span>
  </DropdownMenuItem>
</template>

<style>
.menu-item {
  padding: 6px 10px;
  border-radius: 6px;
  cursor: pointer;
}

.menu-item[data-highlighted] {
  background: var(--accent-soft);
}
</style>
