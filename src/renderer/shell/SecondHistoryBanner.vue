<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import AppButton from '../components/AppButton.vue'
import { useSession } from '../stores/session.ts'
import { useSync } from '../stores/sync.ts'
import AcceptHistoryDialog from '../views/second-history/AcceptHistoryDialog.vue'
import AppBanner from './AppBanner.vue'

const session = useSession()
const sync = useSync()
const isReviewing = ref(false)

const halted = computed(() => sync.alarms.filter(({ canAccept }) => canAccept).map(({ network }) => network))

async function review(network: string) {
  if (network !== session.network?.id) await session.switchNetwork(network)
  isReviewing.value = true
}

// The window may be hidden in the tray, and this is not subject to the notification setting.
watch(
  halted,
  (networks, before = []) => {
    for (const { name } of networks.filter(({ id }) => !before.some((known) => known.id === id)))
      void window.sotto.notify({
        title: 'Payments are stopped',
        body: `Open Sotto before you use ${name} again.`,
      })
  },
  { immediate: true },
)
</script>

<template>
  <AppBanner
    v-for="network in halted"
    :key="network.id"
    tone="bad"
    :headline="`${network.name} has a second history`"
  >
    Its computer has probably been put back from an old copy, so recent payments may be missing. Payments are
    stopped until you have looked.
    {{ session.isOpen ? '' : 'Unlock your wallet first.' }}
    <template #actions>
      <AppButton small variant="primary" :disabled="!session.isOpen" :action="() => review(network.id)">
        Review
      </AppButton>
    </template>
  </AppBanner>
  <AcceptHistoryDialog v-if="isReviewing && session.isOpen" @close="isReviewing = false" />
</template>
