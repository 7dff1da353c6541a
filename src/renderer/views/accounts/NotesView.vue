<script setup lang="ts">
import { Banknote, Merge } from 'lucide-vue-next'
import { computed, reactive, ref, watch } from 'vue'
import { useRouter } from 'vue-router'
import { groupAmount } from '../../../shared/amount.ts'
import type { Note } from '../../../shared/api/payments.ts'
import { formatDateTime } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import DataTable from '../../components/DataTable.vue'
import EmptyState from '../../components/EmptyState.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShowMore from '../../components/ShowMore.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import { usePages } from '../../composables/pages.ts'
import { plural } from '../../format.ts'
import { useDrafts } from '../../stores/drafts.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import AccountField from '../../wallet/AccountField.vue'
import AssetAmount from '../../wallet/AssetAmount.vue'
import AssetField from '../../wallet/AssetField.vue'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import { useReview } from '../../wallet/review.ts'
import { lockEnd } from '../../wallet/words.ts'

const STATES = {
  spendable: { tone: 'good', label: 'Spendable' },
  frozen: { tone: 'info', label: 'Frozen' },
  locked: { tone: 'warn', label: 'Time-locked' },
  reserved: { tone: 'neutral', label: 'Being spent' },
} as const

const session = useSession()
const holdings = useHoldings()
const drafts = useDrafts()
const router = useRouter()
const { review, startReview } = useReview()
const source = reactive({ account: holdings.accounts[0]?.id, asset: undefined as string | undefined })
const ticked = ref<string[]>([])

const notes = usePages(
  (paging) =>
    call('note.list', { ...session.inWallet, ...paging, ...source, asset: source.asset ?? 'native' }),
  { subject: () => JSON.stringify(source), refresh: () => holdings.revision, size: 50 },
)
watch(source, () => (ticked.value = []))

/** A note that was ticked and has since been spent or frozen no longer counts. */
const chosen = computed(() =>
  (notes.data ?? [])
    .filter(({ id, state }) => state === 'spendable' && ticked.value.includes(id))
    .map(({ id }) => id),
)

async function toggleFrozen({ id, state }: Note) {
  await call('note.freeze', { ...session.inWallet, id, frozen: state !== 'frozen' })
  holdings.changed()
}

function merge() {
  const notes = chosen.value.length > 0 ? chosen.value : undefined
  return startReview('Merge notes', call('note.planMerge', { ...session.inWallet, ...source, notes }))
}

async function pay() {
  drafts.payment = { ...source, notes: chosen.value }
  await router.push('/send')
}
</script>

<template>
  <div class="columns narrow">
    <AccountField v-model="source.account" label="Account" />
    <AssetField v-model="source.asset" />
  </div>
  <AppCard title="Notes" description="Your balance is made of notes, as cash is." flush>
    <template #actions>
      <AppButton :icon="Merge" :action="merge">{{
        chosen.length > 0 ? 'Merge these' : 'Merge all'
      }}</AppButton>
      <AppButton variant="primary" :disabled="chosen.length === 0" @click="pay">
        Pay with {{ chosen.length > 0 ? plural(chosen.length, 'note') : 'chosen notes' }}
      </AppButton>
    </template>
    <QueryResult :query="notes">
      <template #default="{ data }">
        <DataTable label="Unspent notes" :columns="['(Choose)', 'Received', '>Amount', 'State', '(Actions)']">
          <tr v-for="note in data" :key="note.id">
            <td class="fit">
              <input
                v-model="ticked"
                type="checkbox"
                :value="note.id"
                :disabled="note.state !== 'spendable'"
                :aria-label="`Choose the note of ${groupAmount(note.amount)}`"
              />
            </td>
            <td class="name">
              <p class="truncate">{{ formatDateTime(note.time) }}</p>
              <p class="muted small truncate" :title="note.memo">{{ note.memo }}</p>
              <p v-if="note.state === 'locked' && note.lock" class="muted small">
                Available {{ lockEnd(note.lock) }}
              </p>
            </td>
            <td class="number"><AssetAmount :amount="note.amount" :asset="note.asset" /></td>
            <td class="fit">
              <StatusBadge :tone="STATES[note.state].tone">{{ STATES[note.state].label }}</StatusBadge>
            </td>
            <td class="fit number">
              <AppButton
                v-if="note.state !== 'reserved'"
                small
                variant="quiet"
                :action="() => toggleFrozen(note)"
              >
                {{ note.state === 'frozen' ? 'Unfreeze' : 'Freeze' }}
              </AppButton>
            </td>
          </tr>
        </DataTable>
        <ShowMore :pages="notes" />
      </template>
      <template #empty
        ><EmptyState :icon="Banknote" title="No notes here" text="Each payment that you receive is one note."
      /></template>
    </QueryResult>
  </AppCard>
  <ReviewDialog v-if="review" v-bind="review" />
</template>
