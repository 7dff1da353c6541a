<script setup lang="ts">
import { Sprout } from 'lucide-vue-next'
import { computed, shallowRef } from 'vue'
import type { Position, Validator } from '../../../shared/api/staking.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShowMore from '../../components/ShowMore.vue'
import { usePages } from '../../composables/pages.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'
import { useReview } from '../../wallet/review.ts'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import ScanNotice from '../../wallet/ScanNotice.vue'
import PositionRow from './PositionRow.vue'
import RewardsCard from './RewardsCard.vue'
import StakeDialog from './StakeDialog.vue'
import { useStaking } from './staking.ts'
import UnstakeDialog from './UnstakeDialog.vue'
import ValidatorTable from './ValidatorTable.vue'

const session = useSession()
const holdings = useHoldings()
const sync = useSync()
const staking = useStaking()
const { review, startReview } = useReview()
const stakingWith = shallowRef<Validator>()
const unstaking = shallowRef<Position>()

const positions = usePages((paging) => call('stake.list', { ...session.inWallet, ...paging }), {
  refresh: () => `${sync.height} ${holdings.revision}`,
})
const canWithdraw = computed(() => positions.data?.some(({ withdrawable }) => withdrawable !== '0'))

const validatorOf = ({ validator }: Position) => staking.data?.validators.find(({ id }) => id === validator)
const withdraw = () => startReview('Withdrawal', call('stake.planWithdraw', session.inWallet))
</script>

<template>
  <ScanNotice />
  <AppCard title="Your stakes" flush>
    <template v-if="canWithdraw" #actions
      ><AppButton variant="primary" :action="withdraw">Withdraw</AppButton></template
    >
    <QueryResult :query="positions">
      <template #default="{ data }">
        <PositionRow
          v-for="position in data"
          :key="position.id"
          :position
          :validator="validatorOf(position)"
          @unstake="unstaking = position"
        />
        <ShowMore :pages="positions" />
      </template>
      <template #empty>
        <EmptyState
          :icon="Sprout"
          title="Nothing staked"
          text="Stake with a validator below to help secure the network and earn a share of its rewards."
        />
      </template>
    </QueryResult>
  </AppCard>
  <AppCard
    title="Validators"
    description="Figures are from proven state. Names are the validators' own claims."
    flush
  >
    <QueryResult v-slot="{ data }" :query="staking">
      <ValidatorTable :validators="data.validators" @stake="stakingWith = $event" />
    </QueryResult>
  </AppCard>
  <NoticeBox v-if="staking.data?.rules.singleSigner">
    One computer signs every block of this network. Another validator becomes active only if the signing moves
    to it, or after a hand-over to CometBFT.
  </NoticeBox>
  <RewardsCard />
  <template v-if="staking.data">
    <StakeDialog
      v-if="stakingWith"
      :validator="stakingWith"
      :rules="staking.data.rules"
      @close="stakingWith = undefined"
    />
    <UnstakeDialog
      v-if="unstaking"
      :position="unstaking"
      :rules="staking.data.rules"
      @close="unstaking = undefined"
    />
  </template>
  <ReviewDialog v-if="review" v-bind="review" />
</template>
