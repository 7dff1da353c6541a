import {
  ArrowDownLeft,
  ArrowUpRight,
  House,
  List,
  Network,
  Settings,
  ShieldCheck,
  Sprout,
  WalletCards,
} from 'lucide-vue-next'
import type { Component } from 'vue'
import AccountsView from './views/accounts/AccountsView.vue'
import NotesView from './views/accounts/NotesView.vue'
import TokensView from './views/accounts/TokensView.vue'
import ActivityView from './views/activity/ActivityView.vue'
import ExplorerView from './views/network/ExplorerView.vue'
import NetworkView from './views/network/NetworkView.vue'
import NodeView from './views/network/NodeView.vue'
import ProvidersView from './views/network/ProvidersView.vue'
import OverviewView from './views/overview/OverviewView.vue'
import ReceiveView from './views/receive/ReceiveView.vue'
import RequestsView from './views/receive/RequestsView.vue'
import ContactsView from './views/send/ContactsView.vue'
import OfflineView from './views/send/OfflineView.vue'
import PayManyView from './views/send/PayManyView.vue'
import SendView from './views/send/SendView.vue'
import GeneralView from './views/settings/GeneralView.vue'
import KeysView from './views/settings/KeysView.vue'
import NetworksView from './views/settings/NetworksView.vue'
import SettingList from './views/settings/SettingList.vue'
import WalletView from './views/settings/WalletView.vue'
import SignerMoveView from './views/signer-move/SignerMoveView.vue'
import OperateView from './views/staking/OperateView.vue'
import ProposalsView from './views/staking/ProposalsView.vue'
import StakingView from './views/staking/StakingView.vue'
import AuditView from './views/verify/AuditView.vue'
import ProveView from './views/verify/ProveView.vue'
import VerifyView from './views/verify/VerifyView.vue'

/** What must be there before a view is shown. Until then, the way to get it is shown in its place. */
export type Need = 'wallet' | 'network'

interface Tab {
  to: string
  label: string
  view: Component
  needs: Need[]
}

export interface Screen {
  title: string
  icon: Component
  tabs: [Tab, ...Tab[]]
}

const tab = (to: string, label: string, view: Component, needs: Need[] = ['wallet', 'network']): Tab => ({
  to,
  label,
  view,
  needs,
})

/** The sidebar, the tabs and the routes all come from this list. */
export const SCREENS: Screen[] = [
  { title: 'Overview', icon: House, tabs: [tab('/overview', 'Overview', OverviewView)] },
  {
    title: 'Send',
    icon: ArrowUpRight,
    tabs: [
      tab('/send', 'One payment', SendView),
      tab('/send/many', 'Pay many', PayManyView),
      tab('/send/contacts', 'Contacts', ContactsView),
      tab('/send/offline', 'Offline signing', OfflineView, ['wallet']),
    ],
  },
  {
    title: 'Receive',
    icon: ArrowDownLeft,
    tabs: [tab('/receive', 'Addresses', ReceiveView), tab('/receive/requests', 'Requests', RequestsView)],
  },
  { title: 'Activity', icon: List, tabs: [tab('/activity', 'Activity', ActivityView)] },
  {
    title: 'Accounts',
    icon: WalletCards,
    tabs: [
      tab('/accounts', 'My accounts', AccountsView),
      tab('/accounts/tokens', 'Tokens', TokensView),
      tab('/accounts/notes', 'Coin control', NotesView),
    ],
  },
  {
    title: 'Staking',
    icon: Sprout,
    tabs: [
      tab('/staking', 'Stake', StakingView),
      tab('/staking/proposals', 'Rules and proposals', ProposalsView),
      tab('/staking/operate', 'Run a validator', OperateView),
    ],
  },
  {
    title: 'Network',
    icon: Network,
    tabs: [
      tab('/network', 'Status', NetworkView, ['network']),
      tab('/network/providers', 'Providers', ProvidersView, ['network']),
      tab('/network/explorer', 'Explorer', ExplorerView, ['network']),
      tab('/network/node', 'This computer', NodeView, ['network']),
      tab('/network/signer', 'Who signs', SignerMoveView),
    ],
  },
  {
    title: 'Verify',
    icon: ShieldCheck,
    tabs: [
      tab('/verify', 'Check a proof', VerifyView, []),
      tab('/verify/make', 'Make a proof', ProveView, []),
      tab('/verify/audit', 'Audit', AuditView, ['network']),
    ],
  },
  {
    title: 'Settings',
    icon: Settings,
    tabs: [
      tab('/settings', 'General', GeneralView, []),
      tab('/settings/wallet', 'Wallet', WalletView, ['wallet']),
      tab('/settings/keys', 'Keys', KeysView, ['wallet']),
      tab('/settings/networks', 'Networks', NetworksView, []),
      tab('/settings/advanced', 'Advanced', SettingList, []),
    ],
  },
]
