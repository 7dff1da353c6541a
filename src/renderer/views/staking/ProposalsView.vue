<script setup lang="ts">
import { Plus, Vote } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { Result } from '../../../shared/api/table.ts'
import { CALL_OFF_RULES } from '../../../shared/rules-words.ts'
import { formatDateTime, formatDuration } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AmountText from '../../components/AmountText.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import FactRow from '../../components/FactRow.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShowMore from '../../components/ShowMore.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import { usePages } from '../../composables/pages.ts'
import { formatPercent, shorten } from '../../format.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import { useReview } from '../../wallet/review.ts'
import ProposeDialog from './ProposeDialog.vue'
import { useStaking } from './staking.ts'

type Proposal = Result<'proposal.list'>['data'][number]

const STATUSES = {
  open: { tone: 'info', label: 'Open' },
  passed: { tone: 'warn', label: 'Passed' },
  applied: { tone: 'good', label: 'In force' },
  lapsed: { tone: 'neutral', label: 'Lapsed' },
  calledOff: { tone: 'neutral', label: 'Called off' },
} as const

const session = useSession()
const sync = useSync()
const staking = useStaking()
const { review, startReview } = useReview()
const proposing = ref(false)

const proposals = usePages((paging) => call('proposal.list', { ...session.onNetwork, ...paging }), {
  refresh: () => sync.height,
})
const operated = computed(() => staking.data?.operated ?? [])
const active = computed(() => operated.value.filter(({ status }) => status === 'active'))
const versions = computed(() => sync.status?.rules)
const isUpgraded = computed(() => (versions.value?.version ?? 0) >= CALL_OFF_RULES)
const canUpgrade = computed(() => {
  const { version, latest = 0, upgrade } = versions.value ?? {}
  return !!version && version < latest && !upgrade && active.value.length > 0
})

const nameOf = (id: string) => staking.data?.validators.find((each) => each.id === id)?.name ?? shorten(id)
const voterFor = ({ status, voters }: Proposal) =>
  status === 'open' ? active.value.find(({ id }) => !voters.includes(id)) : undefined
const canCallOff = ({ status, proposer, objectors }: Proposal) =>
  isUpgraded.value &&
  active.value.some(({ id }) =>
    status === 'open' ? id === proposer : status === 'passed' && !objectors.includes(id),
  )
const isLacking = ({ change }: Proposal) => (change.rulesVersion ?? 0) > (versions.value?.latest ?? Infinity)

function standingOf({ support, status, effectiveAt }: Proposal): string {
  const when =
    effectiveAt && `${status === 'applied' ? 'Took' : 'Takes'} effect on ${formatDateTime(effectiveAt)}.`
  const is = status === 'open' || status === 'passed' ? 'is' : 'was'
  return `${formatPercent(Number(support))} of the stake ${is} for it. ${when ?? ''}`
}

function vote(proposal: Proposal) {
  const params = { ...session.inWallet, validator: voterFor(proposal)!.id, proposal: proposal.id }
  return startReview('Vote', call('proposal.planVote', params))
}

const callOff = ({ id }: Proposal) =>
  startReview('Call off', call('proposal.planCallOff', { ...session.inWallet, proposal: id }))
const upgrade = () => startReview('Upgrade', call('network.planUpgrade', session.inWallet))
</script>

<template>
  <AppCard
    title="Proposals"
    description="A change needs over two thirds of the stake, and takes effect after a delay."
    flush
  >
    <template v-if="operated.length > 0" #actions>
      <AppButton variant="primary" :icon="Plus" @click="proposing = true">Propose</AppButton>
    </template>
    <QueryResult :query="proposals">
      <template #default="{ data }">
        <ActionRow
          v-for="proposal in data"
          :key="proposal.id"
          :title="`By ${nameOf(proposal.proposer)}`"
          :text="standingOf(proposal)"
        >
          <template #badges>
            <StatusBadge :tone="STATUSES[proposal.status].tone">{{
              STATUSES[proposal.status].label
            }}</StatusBadge>
          </template>
          <template #detail>
            <p v-if="proposal.change.minimumFeeRate">
              Minimum fee: <AssetAmount :amount="proposal.change.minimumFeeRate" /> per kB
            </p>
            <p v-if="proposal.change.minimumStake">
              Minimum stake: <AssetAmount :amount="proposal.change.minimumStake" />
            </p>
            <p v-if="proposal.change.setSize">Active validators: at most {{ proposal.change.setSize }}</p>
            <p v-if="proposal.change.issuance">
              New coins for stakers: {{ proposal.change.issuance }}% a year
            </p>
            <p v-if="proposal.change.rulesVersion">
              Rules: version {{ proposal.change.rulesVersion }}.
              {{ isLacking(proposal) ? 'Your Sotto lacks them, and would need an update.' : '' }}
            </p>
            <p v-if="proposal.objectors.length > 0">
              Objected to by {{ proposal.objectors.map(nameOf).join(', ') }}, with
              {{ formatPercent(Number(proposal.objection)) }} of the stake.
              {{ proposal.status === 'passed' ? 'A third calls it off.' : '' }}
            </p>
          </template>
          <AppButton v-if="canCallOff(proposal)" small :action="() => callOff(proposal)">Call off</AppButton>
          <AppButton v-if="voterFor(proposal)" small :action="() => vote(proposal)">Vote for it</AppButton>
        </ActionRow>
        <ShowMore :pages="proposals" />
      </template>
      <template #empty><EmptyState :icon="Vote" title="No change has been proposed" /></template>
    </QueryResult>
  </AppCard>
  <AppCard title="Rules in force">
    <template v-if="canUpgrade" #actions>
      <AppButton small :action="upgrade">Upgrade to rules {{ versions?.latest }}</AppButton>
    </template>
    <QueryResult v-slot="{ data: { rules } }" :query="staking">
      <dl>
        <FactRow v-if="versions?.version" label="Version of the rules">{{ versions.version }}</FactRow>
        <FactRow label="Minimum fee"><AssetAmount :amount="rules.minimumFeeRate" /> per kB</FactRow>
        <FactRow label="Minimum stake of a validator's operator"
          ><AssetAmount :amount="rules.minimumStake"
        /></FactRow>
        <FactRow label="Active validators">At most {{ rules.setSize }}</FactRow>
        <FactRow label="Staked in all"><AssetAmount :amount="rules.totalStake" /></FactRow>
        <FactRow label="New coins for stakers"><AmountText :amount="rules.issuance" />% a year</FactRow>
        <FactRow label="Rewards are paid every">{{ formatDuration(rules.epochSeconds) }}</FactRow>
        <FactRow label="Wait after unstaking">{{ formatDuration(rules.unbondingSeconds) }}</FactRow>
        <FactRow label="Lost for signing twice">{{ rules.slash }}%</FactRow>
      </dl>
    </QueryResult>
  </AppCard>
  <ProposeDialog
    v-if="proposing && operated[0] && staking.data"
    :validator="(active[0] ?? operated[0]).id"
    :rules="staking.data.rules"
    :is-upgraded
    @close="proposing = false"
  />
  <ReviewDialog v-if="review" v-bind="review" />
</template>
