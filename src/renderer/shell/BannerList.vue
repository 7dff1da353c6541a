<script setup lang="ts">
import AlarmBanner from './AlarmBanner.vue'
import ShareBanner from './ShareBanner.vue'
import SyncBanner from './SyncBanner.vue'
</script>

<template>
  <!-- The gravest comes first. Each decides for itself whether it shows, and renders an AppBanner as its root. -->
  <div class="banners">
    <AlarmBanner />
    <SyncBanner />
    <ShareBanner />
  </div>
</template>

<style scoped>
.banners {
  flex: none;
  max-height: 40vh;
  overflow-y: auto;
}
</style>
