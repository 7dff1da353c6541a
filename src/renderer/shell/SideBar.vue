<script setup lang="ts">
import { Lock } from 'lucide-vue-next'
import { SCREENS, type Screen } from '../screens.ts'
import { useSession } from '../stores/session.ts'
import WalletMenu from './WalletMenu.vue'

defineProps<{ current: Screen }>()
const session = useSession()
</script>

<template>
  <aside class="sidebar">
    <WalletMenu />
    <nav aria-label="Main">
      <RouterLink
        v-for="screen in SCREENS"
        :key="screen.title"
        class="item row"
        :to="screen.tabs[0].to"
        :aria-current="screen.title === current.title ? 'page' : undefined"
      >
        <component :is="screen.icon" :size="17" />{{ screen.title }}
      </RouterLink>
    </nav>
    <p v-if="session.network?.demo" class="demo" data-tone="warn">
      <strong>Demo network</strong><br />Play money, on this computer only.
    </p>
    <button v-if="session.isOpen" type="button" class="item row" @click="session.lock">
      <Lock :size="17" />Lock
    </button>
  </aside>
</template>

<style scoped>
.sidebar {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: var(--space-2);
  width: clamp(196px, 17vw, 240px);
  padding: var(--space-3) 10px var(--space-2);
  overflow-y: auto;
  border-right: 1px solid var(--line);
  background: var(--sidebar);
}

nav {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 2px;
}

.item {
  flex: none;
  gap: 10px;
  height: 34px;
  padding: 0 10px;
  border-radius: var(--radius);
  color: var(--text-muted);
  font-weight: 520;
  outline-offset: -2px;
  text-decoration: none;
}

.item:hover {
  background: var(--hover);
  color: var(--text);
}

.item[aria-current] {
  background: var(--surface);
  box-shadow: var(--shadow);
  color: var(--accent);
  font-weight: 600;
}

.demo {
  padding: var(--space-2) 10px;
  border-radius: var(--radius);
  background: var(--tone-soft);
  color: var(--tone);
  font-size: var(--text-xs);
}
</style>
