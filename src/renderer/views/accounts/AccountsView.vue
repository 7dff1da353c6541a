<script setup lang="ts">
import { ArrowLeftRight, Pencil, Plus, WalletCards } from 'lucide-vue-next'
import { ref, shallowRef } from 'vue'
import type { Account } from '../../../shared/api/accounts.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import IconButton from '../../components/IconButton.vue'
import IconTile from '../../components/IconTile.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShortText from '../../components/ShortText.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import TextPromptDialog from '../../components/TextPromptDialog.vue'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import ScanNotice from '../../wallet/ScanNotice.vue'
import NewAccountDialog from './NewAccountDialog.vue'
import TransferDialog from './TransferDialog.vue'

const session = useSession()
const holdings = useHoldings()
const dialog = ref<'new' | 'transfer'>()
const renaming = shallowRef<Account>()

async function rename({ id }: Account, name: string) {
  await call('account.rename', { ...session.inWallet, account: id, name })
  holdings.changed()
}
</script>

<template>
  <ScanNotice />
  <AppCard title="Spendable by account" description="Accounts keep money apart under one phrase." flush>
    <template #actions>
      <AppButton v-if="holdings.accounts.length > 1" :icon="ArrowLeftRight" @click="dialog = 'transfer'"
        >Transfer</AppButton
      >
      <AppButton variant="primary" :icon="Plus" @click="dialog = 'new'">New account</AppButton>
    </template>
    <QueryResult v-slot="{ data }" :query="holdings.query">
      <ActionRow v-for="account in data.accounts" :key="account.id" :title="account.name">
        <template #before><IconTile :icon="WalletCards" /></template>
        <template #badges>
          <StatusBadge v-if="account.watchOnly">Watch-only</StatusBadge>
          <StatusBadge v-if="account.needsKeyPassword" tone="info">Second password</StatusBadge>
        </template>
        <template #detail><ShortText class="muted small" :text="account.address" what="address" /></template>
        <strong><AssetAmount :amount="account.spendable" /></strong>
        <IconButton :icon="Pencil" :label="`Rename ${account.name}`" @click="renaming = account" />
      </ActionRow>
    </QueryResult>
  </AppCard>
  <NewAccountDialog v-if="dialog === 'new'" @close="dialog = undefined" />
  <TransferDialog v-if="dialog === 'transfer'" @close="dialog = undefined" />
  <TextPromptDialog
    v-if="renaming"
    title="Rename the account"
    label="Name"
    :initial="renaming.name"
    :action="(name) => rename(renaming!, name)"
    @close="renaming = undefined"
  />
</template>
