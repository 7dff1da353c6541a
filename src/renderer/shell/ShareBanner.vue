<script setup lang="ts">
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import { useLasting } from '../composables/lasting.ts'
import { useQuery } from '../composables/query.ts'
import { useSession } from '../stores/session.ts'
import AppBanner from './AppBanner.vue'

const session = useSession()

// The lists are loaded again whenever a gateway is lost or found on the DHT.
const problem = useQuery(
  async () => (session.network?.fullNode ? (await call('node.status', session.onNetwork)).dhtProblem : null),
  { subject: () => session.network?.id, refresh: () => session.lists.data },
)
const isLasting = useLasting(() => session.connected && !!problem.data)
</script>

<template>
  <AppBanner v-if="isLasting" tone="warn" headline="Members in other places cannot reach this computer">
    {{ problem.data }}
    <template #actions><AppButton small to="/network/node">See sharing</AppButton></template>
  </AppBanner>
</template>
