<script setup lang="ts">
import { Landmark, MailOpen } from 'lucide-vue-next'
import OptionTile from '../../components/OptionTile.vue'
import { useSession } from '../../stores/session.ts'
import DemoOption from './DemoOption.vue'
import SetupPage from './SetupPage.vue'

const session = useSession()
</script>

<template>
  <SetupPage
    :title="session.network ? 'Add a network' : 'Choose a network'"
    text="A network is a group of people who pay each other in a coin of their own. One wallet can be on several."
    :back="session.network && '/overview'"
  >
    <div class="stack tight">
      <OptionTile
        :icon="MailOpen"
        to="/setup/join"
        title="Join a network"
        text="With an invite from one of its members."
      />
      <OptionTile
        :icon="Landmark"
        to="/setup/found"
        title="Found a network"
        text="It runs on this computer, and can grow later."
      />
      <DemoOption />
    </div>
    <template #links>
      <RouterLink to="/setup/copy">Open a saved ledger</RouterLink>
      <RouterLink to="/setup/ceremony">Found with several validators</RouterLink>
      <RouterLink to="/send/offline">Sign offline</RouterLink>
      <RouterLink to="/settings">Settings</RouterLink>
    </template>
  </SetupPage>
</template>
