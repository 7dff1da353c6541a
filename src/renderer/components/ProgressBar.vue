<script setup lang="ts">
/** Without a `fraction`, it shows only that work goes on. */
defineProps<{ label: string; fraction?: number }>()
</script>

<template>
  <div
    class="track"
    role="progressbar"
    :aria-label="label"
    :aria-valuenow="fraction === undefined ? undefined : Math.round(fraction * 100)"
  >
    <div v-if="fraction === undefined" class="fill wandering" />
    <div v-else class="fill" :style="{ width: `${Math.min(1, fraction) * 100}%` }" />
  </div>
</template>

<style scoped>
.track {
  height: 6px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--line);
}

.fill {
  height: 100%;
  border-radius: 3px;
  background: var(--accent);
  transition: width 0.2s;
}

.wandering {
  width: 30%;
  animation: wander 1.2s ease-in-out infinite alternate;
}

@keyframes wander {
  to {
    translate: 233%;
  }
}
</style>
