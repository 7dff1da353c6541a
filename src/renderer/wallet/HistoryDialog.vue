<script setup lang="ts">
import { FileBadge } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import { formatCount } from '../../shared/amount.ts'
import type { HistoryRow } from '../../shared/api/history.ts'
import { formatDateTime } from '../../shared/time.ts'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import AppDialog from '../components/AppDialog.vue'
import AppForm from '../components/AppForm.vue'
import FactRow from '../components/FactRow.vue'
import ShortText from '../components/ShortText.vue'
import StatusBadge from '../components/StatusBadge.vue'
import TextField from '../components/TextField.vue'
import { useQuery } from '../composables/query.ts'
import { saveFile } from '../files.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import AssetAmount from './AssetAmount.vue'
import RecipientList from './RecipientList.vue'
import TokenBadges from './TokenBadges.vue'
import { KINDS, lockEnd, STATUSES } from './words.ts'

const props = defineProps<{ opened: HistoryRow }>()
const emit = defineEmits<{ close: [] }>()
const session = useSession()
const holdings = useHoldings()

const latest = useQuery(() => call('history.get', { ...session.inWallet, id: props.opened.id }), {
  refresh: () => holdings.revision,
})
const row = computed(() => latest.data ?? props.opened)
const isBatch = computed(() => row.value.recipients.length > 1)
const canProve = computed(() => row.value.kind === 'sent' && row.value.status === 'confirmed')
const token = computed(() => ({
  unasked: holdings.tokenOf(row.value.asset.id)?.unasked,
  sharesTicker: row.value.asset.distinctTicker !== undefined,
}))
const note = ref(props.opened.note)

async function saveNote() {
  if (note.value === row.value.note) return
  await call('history.setNote', { ...session.inWallet, id: row.value.id, note: note.value })
  holdings.changed()
}

const prove = async (address?: string) =>
  saveFile(await call('proof.payment', { ...session.inWallet, transaction: row.value.transaction, address }))
</script>

<template>
  <AppDialog
    :title="KINDS[row.kind]"
    :description="formatDateTime(row.time)"
    :wide="isBatch"
    @close="emit('close')"
  >
    <AppForm :action="saveNote" :submit="note === row.note ? 'Done' : 'Save note'" @done="emit('close')">
      <dl>
        <FactRow v-if="row.amount !== '0'" label="Amount">
          <strong
            ><AssetAmount :amount="row.amount" :asset="row.asset" :signed="row.kind !== 'transfer'"
          /></strong>
        </FactRow>
        <FactRow v-if="row.fee !== '0'" label="Fee"><AssetAmount :amount="row.fee" /></FactRow>
        <FactRow label="Status">
          <StatusBadge :tone="STATUSES[row.status].tone">
            {{ STATUSES[row.status].label
            }}{{ row.height === null ? '' : ` in block ${formatCount(row.height)}` }}
          </StatusBadge>
          <p v-if="row.status !== 'confirmed' && row.status !== 'pending'" class="muted small">
            {{ STATUSES[row.status].meaning }}
          </p>
        </FactRow>
        <FactRow
          v-if="row.memo && !isBatch"
          :label="row.kind === 'received' ? 'Memo, by the sender' : 'Memo'"
        >
          <bdi>{{ row.memo }}</bdi>
        </FactRow>
        <FactRow v-if="row.lock" label="Time lock">Available {{ lockEnd(row.lock) }}</FactRow>
        <FactRow v-if="row.address && !isBatch" :label="row.kind === 'sent' ? 'To' : 'To your address'">
          <p v-if="row.label">{{ row.label }}</p>
          <ShortText :text="row.address" what="address" />
        </FactRow>
        <FactRow v-if="row.asset.id !== 'native'" label="Token">
          <p class="row end wrap">
            <bdi>{{ row.asset.name }}</bdi><TokenBadges :token />
          </p>
          <ShortText :text="row.asset.id" what="token id" />
          <p v-if="token.sharesTicker" class="muted small">
            This is a token, not the network's coin. Its ticker can be taken for another asset's, so go by its
            id.
          </p>
        </FactRow>
        <FactRow v-if="holdings.accounts.length > 1" label="Account">{{
          holdings.accountName(row.account)
        }}</FactRow>
        <FactRow label="Transaction"><ShortText :text="row.transaction" what="transaction id" /></FactRow>
      </dl>
      <RecipientList v-if="isBatch" :row :prove="canProve ? prove : undefined" />
      <TextField v-model="note" label="Private note" name="note" placeholder="It never leaves this wallet" />
      <template #buttons>
        <AppButton v-if="canProve && !isBatch" :icon="FileBadge" :action="prove"
          >Save proof of payment</AppButton
        >
      </template>
    </AppForm>
  </AppDialog>
</template>
