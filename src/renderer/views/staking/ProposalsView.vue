<script setup lang="ts">
import { Plus, Vote } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { Result } from '../../../shared/api/table.ts'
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
import { formatDateTime, formatDuration, formatPercent, shorten } from '../../format.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import { useReview } from '../../wallet/review.ts'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import ProposeDialog from './ProposeDialog.vue'
import { useStaking } from './staking.ts'

type Proposal = Result<'proposal.list'>['data'][number]

const STATUSES = {
  open: { tone: 'info', label: 'Open' },
  passed: { tone: 'warn', label: 'Passed' },
  applied: { tone: 'good', label: 'In force' },
  lapsed: { tone: 'neutral', label: 'Lapsed' },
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

const nameOf = (id: string) => staking.data?.validators.find((each) => each.id === id)?.name ?? shorten(id)
const voterFor = ({ status, voters }: Proposal) =>
  status === 'open' ? operated.value.find(({ id }) => !voters.includes(id)) : undefined

function standingOf({ support, status, effectiveAt }: Proposal): string {
  const when =
    effectiveAt && `${status === 'applied' ? 'Took' : 'Takes'} effect on ${formatDateTime(effectiveAt)}.`
  return `${formatPercent(Number(support))} of the stake is for it. ${when ?? ''}`
}

function vote(proposal: Proposal) {
  const params = { ...session.inWallet, validator: voterFor(proposal)!.id, proposal: proposal.id }
  return startReview('Vote', call('proposal.planVote', params))
}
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
            <p v-if="proposal.change.rulesVersion">
              Rules: version {{ proposal.change.rulesVersion }}. Members with an older Sotto will have to
              update.
            </p>
          </template>
          <AppButton v-if="voterFor(proposal)" small :action="() => vote(proposal)">Vote for it</AppButton>
        </ActionRow>
        <ShowMore :pages="proposals" />
      </template>
      <template #empty><EmptyState :icon="Vote" title="No change has been proposed" /></template>
    </QueryResult>
  </AppCard>
  <AppCard title="Rules in force">
    <QueryResult v-slot="{ data: { rules } }" :query="staking">
      <dl>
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
    :validator="operated[0].id"
    :rules="staking.data.rules"
    @close="proposing = false"
  />
  <ReviewDialog v-if="review" v-bind="review" />
</template>
