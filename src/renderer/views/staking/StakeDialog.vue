<script setup lang="ts">
import { computed, reactive } from 'vue'
import type { Validator } from '../../../shared/api/staking.ts'
import { formatDuration } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import FactRow from '../../components/FactRow.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { readAmount } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import AmountField from '../../wallet/AmountField.vue'
import AssetAmount from '../../wallet/AssetAmount.vue'
import PlanDialog from '../../wallet/PlanDialog.vue'
import { yearlyEarnings } from './estimate.ts'
import type { StakingRules } from './staking.ts'

const props = defineProps<{ validator: Validator; rules: StakingRules }>()
const session = useSession()
const holdings = useHoldings()
const form = reactive({ amount: '', all: false, account: undefined as string | undefined })

const spendable = computed(() => holdings.accounts.find(({ id }) => id === form.account)?.spendable ?? '0')
const estimate = computed(() =>
  yearlyEarnings(
    form.all ? spendable.value : form.amount,
    props.validator.yearlyReturn ?? '0',
    session.coin.decimals,
  ),
)

const plan = async () =>
  call('stake.planAdd', {
    ...session.inWallet,
    validator: props.validator.id,
    amount: form.all ? 'max' : readAmount(form.amount, session.coin.decimals),
    account: form.account,
  })
</script>

<template>
  <PlanDialog title="Stake" :description="`With ${validator.name}`" :make-plan="plan">
    <AccountField v-model="form.account" />
    <AmountField v-model="form.amount" v-model:all="form.all" all-label="Stake all" />
    <dl>
      <FactRow label="Spendable"><AssetAmount :amount="spendable" /></FactRow>
      <FactRow label="Estimated earnings a year">
        <AssetAmount v-if="estimate" :amount="estimate" /><template v-else>–</template>
      </FactRow>
    </dl>
    <NoticeBox tone="warn">
      Staked money cannot be spent. After you unstake, it takes
      {{ formatDuration(rules.unbondingSeconds) }} to come back. If this validator signs two blocks at one
      height, you lose {{ rules.slash }}% of your stake, even while you wait. The amount is public, but is
      linked to none of your addresses.
    </NoticeBox>
  </PlanDialog>
</template>
