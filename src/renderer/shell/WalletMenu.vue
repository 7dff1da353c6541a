<script setup lang="ts">
import { Check, ChevronsUpDown, LogOut, Network, Plus, Wallet } from 'lucide-vue-next'
import { DropdownMenuLabel } from 'reka-ui'
import { useRouter } from 'vue-router'
import mark from '../assets/mark.svg'
import ActionMenu from '../components/ActionMenu.vue'
import MenuItem from '../components/MenuItem.vue'
import { useSession } from '../stores/session.ts'

const session = useSession()
const router = useRouter()

const switchTo = (name: string) => name !== session.wallet?.name && session.show(name)
</script>

<template>
  <ActionMenu align="start">
    <template #trigger>
      <button type="button" class="switcher row" title="Switch wallet or network">
        <img :src="mark" alt="" width="30" height="30" />
        <span class="names grow">
          <strong class="truncate">{{ session.wallet?.name ?? 'Sotto' }}</strong>
          <span class="network muted truncate">{{ session.network?.name ?? 'No network' }}</span>
        </span>
        <ChevronsUpDown :size="15" class="muted" />
      </button>
    </template>
    <DropdownMenuLabel class="heading muted">Wallets</DropdownMenuLabel>
    <MenuItem
      v-for="{ name } in session.wallets"
      :key="name"
      :icon="name === session.wallet?.name ? Check : Wallet"
      @select="switchTo(name)"
    >
      {{ name }}
    </MenuItem>
    <MenuItem :icon="Plus" @select="router.push('/setup/wallet')">Add a wallet</MenuItem>
    <hr />
    <DropdownMenuLabel class="heading muted">Networks</DropdownMenuLabel>
    <MenuItem
      v-for="{ id, name } in session.networks"
      :key="id"
      :icon="id === session.network?.id ? Check : Network"
      @select="session.switchNetwork(id)"
    >
      {{ name }}
    </MenuItem>
    <MenuItem :icon="Plus" @select="router.push('/setup/network')">Add a network</MenuItem>
    <template v-if="session.isOpen">
      <hr />
      <MenuItem :icon="LogOut" @select="session.close">Close this wallet</MenuItem>
    </template>
  </ActionMenu>
</template>

<style scoped>
.switcher {
  flex: none;
  padding: 6px;
  border-radius: var(--radius);
}

.switcher:hover {
  background: var(--hover);
}

.names {
  display: grid;
  line-height: 1.3;
}

.heading {
  padding: var(--space-1) 10px 0;
  font-size: var(--text-xs);
}

.network {
  font-size: var(--text-xs);
}
</style>
