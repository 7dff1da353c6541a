<script setup lang="ts">
import { computed, useTemplateRef, watch, watchEffect } from 'vue'
import { useRoute } from 'vue-router'
import AppPage from '../components/AppPage.vue'
import QueryResult from '../components/QueryResult.vue'
import ToastList from '../components/ToastList.vue'
import { useAppearance } from '../stores/appearance.ts'
import { useSession } from '../stores/session.ts'
import ChooseNetwork from '../views/setup/ChooseNetwork.vue'
import ChooseWallet from '../views/setup/ChooseWallet.vue'
import UnlockWallet from '../views/setup/UnlockWallet.vue'
import BannerList from './BannerList.vue'
import { announceArrivals, followShell, reportActivity } from './desktop.ts'
import SideBar from './SideBar.vue'
import StatusStrip from './StatusStrip.vue'

const session = useSession()
const route = useRoute()
const main = useTemplateRef('main')

useAppearance()
followShell()
announceArrivals()
reportActivity()

/** Stands in for a view that lacks something. The route stays, so a link survives unlocking. */
const gate = computed(() => {
  const { needs = [] } = route.meta
  if (needs.includes('wallet') && !session.isOpen) return session.wallet ? UnlockWallet : ChooseWallet
  return needs.includes('network') && !session.network ? ChooseNetwork : undefined
})
const screen = computed(() => (session.lists.data && !gate.value ? route.meta.screen : undefined))

watchEffect(() => (document.title = screen.value ? `${screen.value.title} · Sotto` : 'Sotto'))
watch(
  () => route.path,
  () => main.value?.scrollTo(0, 0),
)
watch(screen, (shown) => shown && main.value?.focus(), { flush: 'post' })
</script>

<template>
  <div class="root">
    <BannerList />
    <div class="middle">
      <SideBar v-if="screen" :current="screen" />
      <main ref="main" class="grow" tabindex="-1">
        <QueryResult :query="session.lists">
          <component :is="gate" v-if="gate" />
          <AppPage v-else-if="screen" :title="screen.title" :tabs="screen.tabs">
            <RouterView :key="session.subject" />
          </AppPage>
          <RouterView v-else :key="route.path" />
        </QueryResult>
      </main>
    </div>
    <StatusStrip />
    <ToastList />
  </div>
</template>

<style scoped>
.root {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.middle {
  display: flex;
  flex: 1;
  min-height: 0;
}

main {
  position: relative;
  overflow-y: auto;
}
</style>
