<script setup lang="ts">
import encodeQR from 'qr'
import { computed } from 'vue'

/** The most that a QR code holds, in bytes, at the lowest error correction. */
const MAX_BYTES = 2953

const props = defineProps<{ text: string; label: string }>()

const code = computed(() => {
  if (new TextEncoder().encode(props.text).length > MAX_BYTES) return undefined
  const rows = encodeQR(props.text, 'raw', { ecc: 'low', border: 3 })
  const squares = rows.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')))
  return { size: rows.length, path: squares.join('') }
})
</script>

<template>
  <svg v-if="code" class="qr" role="img" :aria-label="label" :viewBox="`0 0 ${code.size} ${code.size}`">
    <path :d="code.path" shape-rendering="crispEdges" />
  </svg>
  <p v-else class="muted small">This is too long for a QR code. Copy it instead.</p>
</template>

<style scoped>
/* Dark on light in both themes: many cameras cannot read an inverted code. */
.qr {
  width: 208px;
  height: 208px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: #fff;
  fill: #000;
}
</style>
