<script setup lang="ts">
import { Eye, KeyRound, LockKeyhole, Plus } from 'lucide-vue-next'
import { ref, shallowRef } from 'vue'
import type { KeyEntry } from '../../../shared/api/wallets.ts'
import { formatDate } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import ActionMenu from '../../components/ActionMenu.vue'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import IconTile from '../../components/IconTile.vue'
import MenuItem from '../../components/MenuItem.vue'
import QueryResult from '../../components/QueryResult.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import { useQuery } from '../../composables/query.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { KEY_KINDS } from '../../wallet/key-source.ts'
import AddKeyDialog from './AddKeyDialog.vue'
import RevealDialog from './RevealDialog.vue'
import SecondPasswordDialog from './SecondPasswordDialog.vue'

const session = useSession()
const holdings = useHoldings()
const adding = ref(false)
const revealing = shallowRef<{ entry: KeyEntry; viewKey: boolean }>()
const guarding = shallowRef<KeyEntry>()

const keys = useQuery(async () => (await call('key.list', session.ofWallet)).data, {
  refresh: () => holdings.revision,
})

const describe = ({ kind, since }: KeyEntry) =>
  `${KEY_KINDS[kind]}${since ? `, scanned from ${formatDate(since)}` : ''}`
</script>

<template>
  <AppCard
    title="Keys of this wallet"
    description="Each has accounts of its own, and needs its own copy on paper."
    flush
  >
    <template #actions
      ><AppButton variant="primary" :icon="Plus" @click="adding = true">Add a key</AppButton></template
    >
    <QueryResult v-slot="{ data }" :query="keys">
      <ActionRow v-for="entry in data" :key="entry.id" :title="entry.name" :text="describe(entry)">
        <template #before><IconTile :icon="entry.kind === 'viewKey' ? Eye : KeyRound" /></template>
        <template #badges
          ><StatusBadge v-if="entry.hasSecondPassword" tone="info">Second password</StatusBadge></template
        >
        <AppButton small @click="revealing = { entry, viewKey: entry.kind === 'viewKey' }">
          Show {{ entry.kind === 'phrase' ? 'phrase' : 'key' }}
        </AppButton>
        <ActionMenu v-if="entry.kind !== 'viewKey'" :label="`More for ${entry.name}`">
          <MenuItem :icon="Eye" @select="revealing = { entry, viewKey: true }">Show view key</MenuItem>
          <MenuItem :icon="LockKeyhole" @select="guarding = entry">Second password</MenuItem>
        </ActionMenu>
      </ActionRow>
    </QueryResult>
  </AppCard>
  <AddKeyDialog v-if="adding" @close="adding = false" />
  <RevealDialog v-if="revealing" v-bind="revealing" @close="revealing = undefined" />
  <SecondPasswordDialog v-if="guarding" :entry="guarding" @close="guarding = undefined" />
</template>
