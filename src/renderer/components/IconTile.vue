<script setup lang="ts">
import type { Component } from 'vue'
import type { Tone } from '../tone.ts'

withDefaults(defineProps<{ icon: Component; tone?: Tone; large?: boolean }>(), { tone: 'accent' })
</script>

<template>
  <span class="tile" :class="{ large }" :data-tone="tone">
    <component :is="icon" :size="large ? 24 : 17" />
  </span>
</template>

<style scoped>
.tile {
  display: grid;
  flex: none;
  place-items: center;
  width: 34px;
  height: 34px;
  border-radius: 50%;
  background: var(--tone-soft);
  color: var(--tone);
}

.large {
  width: 48px;
  height: 48px;
}
</style>
