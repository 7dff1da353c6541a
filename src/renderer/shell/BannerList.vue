<script setup lang="ts">
import AlarmBanner from './AlarmBanner.vue'
import ShareBanner from './ShareBanner.vue'
import LostPaymentsBanner from './LostPaymentsBanner.vue'
import SecondHistoryBanner from './SecondHistoryBanner.vue'
import SignerBanner from './SignerBanner.vue'
import SignerMoveBanner from './SignerMoveBanner.vue'
import HealthBanner from './HealthBanner.vue'
import SyncBanner from './SyncBanner.vue'
import UpgradeBanner from './UpgradeBanner.vue'
</script>

<template>
  <!-- The gravest comes first. Each decides for itself whether it shows, and renders an AppBanner as its root. -->
  <div class="banners">
    <AlarmBanner />
    <SignerBanner />
    <SecondHistoryBanner />
    <SyncBanner />
    <SignerMoveBanner />
    <ShareBanner />
    <LostPaymentsBanner />
    <UpgradeBanner />
    <HealthBanner />
  </div>
</template>

<style scoped>
.banners {
  flex: none;
  max-height: 40vh;
  overflow-y: auto;
}
</style>
