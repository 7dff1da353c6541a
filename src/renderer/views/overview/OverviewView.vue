<script setup lang="ts">
import { Inbox, UserPlus } from 'lucide-vue-next'
import { ref, shallowRef } from 'vue'
import type { HistoryRow } from '../../../shared/api/history.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import QueryResult from '../../components/QueryResult.vue'
import { useQuery } from '../../composables/query.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import BalanceChart from '../../wallet/BalanceChart.vue'
import HistoryDialog from '../../wallet/HistoryDialog.vue'
import HistoryItem from '../../wallet/HistoryItem.vue'
import ScanNotice from '../../wallet/ScanNotice.vue'
import TokenBadges from '../../wallet/TokenBadges.vue'
import UnfinishedPayments from '../../wallet/UnfinishedPayments.vue'
import InviteDialog from '../network/InviteDialog.vue'
import BalanceCard from './BalanceCard.vue'

const RECENT_ROWS = 5
const TOKENS_SHOWN = 4

const session = useSession()
const holdings = useHoldings()
const opened = shallowRef<HistoryRow>()
const inviting = ref(false)

const recent = useQuery(
  async () => (await call('history.list', { ...session.inWallet, limit: RECENT_ROWS })).data,
  {
    refresh: () => holdings.revision,
  },
)
</script>

<template>
  <ScanNotice />
  <UnfinishedPayments />
  <BalanceCard />
  <div class="split">
    <AppCard title="Recent activity" flush>
      <template #actions>
        <AppButton
          v-if="session.network?.founder"
          small
          variant="quiet"
          :icon="UserPlus"
          @click="inviting = true"
        >
          Invite a member
        </AppButton>
        <AppButton small variant="quiet" to="/activity">See all</AppButton>
      </template>
      <QueryResult :query="recent">
        <template #default="{ data }">
          <HistoryItem v-for="row in data" :key="row.id" class="line" :row @click="opened = row" />
        </template>
        <template #empty>
          <EmptyState
            :icon="Inbox"
            :title="holdings.balance?.complete ? 'No payments yet' : 'None found so far'"
            text="Give someone your address, and what they pay appears here."
          >
            <AppButton small to="/receive">Show my address</AppButton>
          </EmptyState>
        </template>
      </QueryResult>
    </AppCard>
    <div class="stack">
      <AppCard title="Balance over time"
        ><BalanceChart :height="holdings.tokens.length > 0 ? 150 : 272"
      /></AppCard>
      <AppCard v-if="holdings.tokens.length > 0" title="Tokens" flush>
        <template #actions
          ><AppButton small variant="quiet" to="/accounts/tokens">Manage</AppButton></template
        >
        <ActionRow
          v-for="token in holdings.tokens.slice(0, TOKENS_SHOWN)"
          :key="token.asset.id"
          :title="token.asset.name"
        >
          <template #badges><TokenBadges :token /></template>
          <template #detail><AssetAmount :amount="token.spendable" :asset="token.asset" /></template>
        </ActionRow>
      </AppCard>
    </div>
  </div>
  <HistoryDialog v-if="opened" :opened @close="opened = undefined" />
  <InviteDialog v-if="inviting" @close="inviting = false" />
</template>

<style scoped>
.split {
  display: grid;
  align-items: start;
  gap: var(--space-4);
}

@media (width >= 1180px) {
  .split {
    grid-template-columns: 3fr 2fr;
  }
}

.line {
  border-top: 1px solid var(--line);
}
</style>
