<script setup lang="ts">
import { RefreshCw, UserPlus } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import { describeSync } from '../../../shared/sync-words.ts'
import { formatAgo } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import FactRow from '../../components/FactRow.vue'
import FoldAway from '../../components/FoldAway.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import ProgressBar from '../../components/ProgressBar.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShortText from '../../components/ShortText.vue'
import StatFigure from '../../components/StatFigure.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import { now } from '../../composables/now.ts'
import { useQuery } from '../../composables/query.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'
import ValidatorTable from '../staking/ValidatorTable.vue'
import HealthCard from './HealthCard.vue'
import InviteDialog from './InviteDialog.vue'
import NetworkCharts from './NetworkCharts.vue'

const session = useSession()
const sync = useSync()
const inviting = ref(false)

const words = computed(() => sync.status && describeSync(sync.status, now.value))
const validators = useQuery(async () => (await call('validator.list', session.onNetwork)).data, {
  refresh: () => sync.height,
})

const checkNow = () => call('network.sync', session.onNetwork)
</script>

<template>
  <AppCard v-if="session.network" :title="session.network.name">
    <template #actions>
      <AppButton :icon="RefreshCw" :action="checkNow">Check now</AppButton>
      <AppButton variant="primary" :icon="UserPlus" @click="inviting = true">Invite a member</AppButton>
    </template>
    <template v-if="sync.status && words">
      <dl class="stats">
        <StatFigure label="Verified to block">{{ formatCount(sync.status.height) }}</StatFigure>
        <StatFigure label="That block was made">{{
          sync.status.blockTime ? formatAgo(sync.status.blockTime, now) : '–'
        }}</StatFigure>
        <StatFigure label="This computer">{{
          session.network.founder ? 'Signer' : session.network.fullNode ? 'Full node' : 'Light node'
        }}</StatFigure>
        <StatFigure label="State">
          <StatusBadge :tone="words.tone">{{
            sync.status.state === 'verified' ? 'Up to date' : words.headline
          }}</StatusBadge>
        </StatFigure>
      </dl>
      <ProgressBar
        v-if="sync.status.progress?.total"
        label="Syncing"
        :fraction="sync.status.progress.done / sync.status.progress.total"
      />
      <NoticeBox
        v-if="sync.status.reason && !sync.status.cause"
        :tone="words.tone === 'bad' ? 'bad' : 'warn'"
      >
        {{ sync.status.reason }}
      </NoticeBox>
    </template>
    <FoldAway summary="Details">
      <dl>
        <FactRow label="Coin">{{ session.coin.ticker }}, with {{ session.coin.decimals }} decimals</FactRow>
        <FactRow label="Blocks are signed by">
          {{
            session.network.engine === 'embedded'
              ? 'One computer, that of the active validator'
              : 'The validators, on CometBFT'
          }}
        </FactRow>
        <FactRow label="Chain id"
          ><span class="mono">{{ session.network.id }}</span></FactRow
        >
        <FactRow label="Genesis fingerprint"
          ><ShortText :text="session.network.fingerprint" what="fingerprint"
        /></FactRow>
      </dl>
    </FoldAway>
  </AppCard>
  <HealthCard />
  <NetworkCharts />
  <AppCard title="Validators" flush>
    <QueryResult v-slot="{ data }" :query="validators"><ValidatorTable :validators="data" /></QueryResult>
  </AppCard>
  <InviteDialog v-if="inviting" @close="inviting = false" />
</template>
