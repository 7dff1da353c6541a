<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import type { Validator } from '../../../shared/api/staking.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import CheckField from '../../components/CheckField.vue'
import QueryResult from '../../components/QueryResult.vue'
import StatFigure from '../../components/StatFigure.vue'
import { useSession } from '../../stores/session.ts'
import { refuse } from '../../typed.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import PlanDialog from '../../wallet/PlanDialog.vue'
import { useReview } from '../../wallet/review.ts'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import CometNotice from '../network/CometNotice.vue'
import CommissionRise from './CommissionRise.vue'
import { useStaking } from './staking.ts'
import ValidatorDialog from './ValidatorDialog.vue'
import ValidatorGuide from './ValidatorGuide.vue'
import ValidatorStatus from './ValidatorStatus.vue'

const session = useSession()
const staking = useStaking()
const { review, startReview } = useReview()
const dialog = ref<'register' | 'handOver'>()
const editing = shallowRef<Validator>()
const understood = ref(false)

const about = ({ id }: Validator) => ({ ...session.inWallet, validator: id })
const retire = (validator: Validator) =>
  startReview('Retire for good', call('validator.planRetire', about(validator)))
const unjail = (validator: Validator) => startReview('Unjail', call('validator.planUnjail', about(validator)))

async function planHandOver() {
  if (!understood.value) refuse('understood', 'Tick the box to go on.')
  return call('validator.planHandOver', session.inWallet)
}
</script>

<template>
  <QueryResult v-slot="{ data: { operated, rules } }" :query="staking">
    <AppCard
      v-for="validator in operated"
      :key="validator.id"
      :title="validator.name"
      description="You operate this validator."
    >
      <template #actions>
        <AppButton small :action="() => retire(validator)">Retire</AppButton>
        <AppButton small @click="editing = validator">Edit</AppButton>
        <AppButton
          v-if="validator.status === 'jailed'"
          small
          variant="primary"
          :action="() => unjail(validator)"
          >Unjail</AppButton
        >
      </template>
      <dl class="stats">
        <StatFigure label="Status"><ValidatorStatus :status="validator.status" /></StatFigure>
        <StatFigure label="Stake"><AssetAmount :amount="validator.stake" /></StatFigure>
        <StatFigure label="Commission">
          <p>{{ validator.commission }}%</p>
          <CommissionRise v-if="validator.commissionRise" :rise="validator.commissionRise" />
        </StatFigure>
        <StatFigure label="Minimum own stake"><AssetAmount :amount="validator.minimumOwnStake" /></StatFigure>
      </dl>
    </AppCard>
    <ValidatorGuide v-if="operated.length === 0" :rules @register="dialog = 'register'" />
    <AppCard v-else-if="rules.singleSigner && session.network?.founder" title="Grow beyond this computer">
      <p>
        This computer signs every block. A hand-over moves the network to CometBFT, after which other
        validators can share the work. Balances, history and members' wallets carry on untouched.
      </p>
      <CometNotice />
      <div class="row"><AppButton @click="dialog = 'handOver'">Hand over to CometBFT</AppButton></div>
    </AppCard>
    <ValidatorDialog v-if="dialog === 'register'" :rules @close="dialog = undefined" />
    <ValidatorDialog v-if="editing" :rules :validator="editing" @close="editing = undefined" />
  </QueryResult>
  <PlanDialog
    v-if="dialog === 'handOver'"
    title="Hand over"
    :make-plan="planHandOver"
    @close="dialog = undefined"
  >
    <p>
      From the hand-over on, the network makes blocks only while CometBFT runs here, until other validators
      join.
    </p>
    <CometNotice />
    <CheckField v-model="understood" label="I understand that this cannot be undone" />
  </PlanDialog>
  <ReviewDialog v-if="review" v-bind="review" />
</template>
