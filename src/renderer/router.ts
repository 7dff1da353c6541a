import { createRouter, createWebHashHistory } from 'vue-router'
import { SCREENS, type Need, type Screen } from './screens.ts'
import CeremonyView from './views/setup/CeremonyView.vue'
import ChooseNetwork from './views/setup/ChooseNetwork.vue'
import ChooseWallet from './views/setup/ChooseWallet.vue'
import CreateWallet from './views/setup/CreateWallet.vue'
import FoundNetwork from './views/setup/FoundNetwork.vue'
import ImportWallet from './views/setup/ImportWallet.vue'
import JoinFromCopy from './views/setup/JoinFromCopy.vue'
import JoinNetwork from './views/setup/JoinNetwork.vue'
import RestoreWallet from './views/setup/RestoreWallet.vue'
import StartDemo from './views/setup/StartDemo.vue'

declare module 'vue-router' {
  interface RouteMeta {
    /** Absent on the set-up pages, which have no sidebar. */
    screen?: Screen
    needs?: Need[]
  }
}

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    ...SCREENS.flatMap((screen) =>
      screen.tabs.map(({ to, view, needs }) => ({ path: to, component: view, meta: { screen, needs } })),
    ),
    { path: '/setup/wallet', component: ChooseWallet },
    { path: '/setup/create', component: CreateWallet },
    { path: '/setup/restore', component: RestoreWallet },
    { path: '/setup/watch', component: RestoreWallet, props: { watchOnly: true } },
    { path: '/setup/import', component: ImportWallet },
    { path: '/setup/network', component: ChooseNetwork },
    { path: '/setup/demo', component: StartDemo },
    { path: '/setup/join', component: JoinNetwork },
    { path: '/setup/copy', component: JoinFromCopy },
    { path: '/setup/found', component: FoundNetwork, meta: { needs: ['wallet'] } },
    { path: '/setup/ceremony', component: CeremonyView, meta: { needs: ['wallet'] } },
    { path: '/:unknown(.*)*', redirect: '/overview' },
  ],
})
