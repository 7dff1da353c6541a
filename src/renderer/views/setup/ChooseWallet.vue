<script setup lang="ts">
import { History, Plus } from 'lucide-vue-next'
import OptionTile from '../../components/OptionTile.vue'
import { useSession } from '../../stores/session.ts'
import DemoOption from './DemoOption.vue'
import SetupPage from './SetupPage.vue'

const session = useSession()
</script>

<template>
  <SetupPage
    :title="session.wallet ? 'Add a wallet' : 'Welcome to Sotto'"
    text="Private payments for a co-operative, a club or a group of firms. Your own computer checks everything that it is told."
    :back="session.wallet && '/overview'"
  >
    <div class="stack tight">
      <OptionTile
        :icon="Plus"
        to="/setup/create"
        title="Create a wallet"
        text="Then join a network, or found your own."
      />
      <OptionTile
        :icon="History"
        to="/setup/restore"
        title="Restore a wallet"
        text="From a recovery phrase or a key."
      />
      <DemoOption />
    </div>
    <template #links>
      <RouterLink to="/setup/import">Import a backup</RouterLink>
      <RouterLink to="/setup/watch">Watch a wallet</RouterLink>
      <RouterLink to="/verify">Check a proof</RouterLink>
      <RouterLink to="/settings">Settings</RouterLink>
    </template>
  </SetupPage>
</template>
