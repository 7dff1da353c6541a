<script setup lang="ts">
import StatusBadge from '../components/StatusBadge.vue'

defineProps<{ token: { unasked?: boolean; sharesTicker: boolean } }>()
</script>

<template>
  <StatusBadge v-if="token.unasked" tone="warn" title="You never issued, requested or accepted this token."
    >Unasked</StatusBadge
  >
  <StatusBadge
    v-if="token.sharesTicker"
    tone="info"
    title="Another asset has the same ticker, or one that looks it. Tell them apart by id."
  >
    Shared ticker
  </StatusBadge>
</template>
