<script setup lang="ts">
import { Network, Plus } from 'lucide-vue-next'
import { shallowRef } from 'vue'
import type { NetworkSummary } from '../../../shared/api/networks.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import FormDialog from '../../components/FormDialog.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import { useSession } from '../../stores/session.ts'

const session = useSession()
const leaving = shallowRef<NetworkSummary>()

async function leave({ id }: NetworkSummary) {
  await call('network.leave', { network: id })
  await session.lists.reload()
}
</script>

<template>
  <AppCard
    title="Networks on this computer"
    description="A wallet has separate, unlinked addresses on each."
    flush
  >
    <template #actions
      ><AppButton variant="primary" :icon="Plus" to="/setup/network">Add a network</AppButton></template
    >
    <ActionRow
      v-for="network in session.networks"
      :key="network.id"
      :title="network.name"
      :text="`${network.asset.ticker} · ${network.id}`"
    >
      <template #badges>
        <StatusBadge v-if="network.id === session.network?.id" tone="accent">Shown now</StatusBadge>
        <StatusBadge v-if="network.demo" tone="warn">Demo</StatusBadge>
        <StatusBadge v-else-if="network.founder">Signed here</StatusBadge>
      </template>
      <AppButton v-if="!network.founder || network.demo" small variant="quiet" @click="leaving = network"
        >Leave</AppButton
      >
      <AppButton
        v-if="network.id !== session.network?.id"
        small
        :action="() => session.switchNetwork(network.id)"
        >Switch to it</AppButton
      >
    </ActionRow>
    <EmptyState v-if="session.networks.length === 0" :icon="Network" title="No network yet" />
  </AppCard>
  <FormDialog
    v-if="leaving"
    :title="`Leave ${leaving.name}?`"
    :description="
      leaving.demo
        ? 'The demo network is removed from this computer. Its wallet files stay.'
        : 'Your money stays on the network and your wallets keep their keys. You will need a new invite to come back.'
    "
    submit="Leave"
    variant="danger"
    :action="() => leave(leaving!)"
    @close="leaving = undefined"
  />
</template>
