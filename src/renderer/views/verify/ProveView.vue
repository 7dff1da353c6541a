<script setup lang="ts">
import { Database, PenLine, Receipt, Trophy, Users, Vault } from 'lucide-vue-next'
import { computed, shallowRef, type Component } from 'vue'
import NoticeBox from '../../components/NoticeBox.vue'
import OptionTile from '../../components/OptionTile.vue'
import { useSession } from '../../stores/session.ts'
import MessageDialog from './MessageDialog.vue'
import PaymentProofDialog from './PaymentProofDialog.vue'
import ReserveDialog from './ReserveDialog.vue'
import RewardsDialog from './RewardsDialog.vue'
import RingDialog from './RingDialog.vue'
import StateDialog from './StateDialog.vue'

const session = useSession()
const opened = shallowRef<Component>()

const hasWallet = computed(() => session.isOpen && session.network !== undefined)
const proofs = computed(() => {
  const canSign = hasWallet.value && !session.wallet?.watchOnly
  const proof = (icon: Component, title: string, text: string, dialog: Component, possible: boolean) => ({
    tile: { icon, title, text, disabled: !possible },
    dialog,
  })
  return [
    proof(
      Receipt,
      'Proof of payment',
      'I paid this address this amount.',
      PaymentProofDialog,
      hasWallet.value,
    ),
    proof(Vault, 'Proof of reserve', 'I hold at least this much.', ReserveDialog, canSign),
    proof(PenLine, 'Signed message', 'The owner of this address wrote this.', MessageDialog, canSign),
    proof(Users, 'Ring signature', 'One of us wrote this, and only once.', RingDialog, canSign),
    proof(Trophy, 'Rewards proof', 'This reward follows from my private activity.', RewardsDialog, true),
    proof(
      Database,
      'State proof',
      'This entry is, or is not, in the ledger.',
      StateDialog,
      session.network !== undefined,
    ),
  ]
})
</script>

<template>
  <p class="muted">A proof is a file. Whoever you give it to can check it with Sotto, and needs no wallet.</p>
  <NoticeBox v-if="!hasWallet">Most of these need an open wallet and a network.</NoticeBox>
  <div class="columns wide">
    <OptionTile v-for="{ tile, dialog } in proofs" :key="tile.title" v-bind="tile" @click="opened = dialog" />
  </div>
  <component :is="opened" v-if="opened" @close="opened = undefined" />
</template>
