<script setup lang="ts">
import { reactive } from 'vue'
import type { Position } from '../../../shared/api/staking.ts'
import { formatDuration } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import NoticeBox from '../../components/NoticeBox.vue'
import { useSession } from '../../stores/session.ts'
import { readAmount } from '../../typed.ts'
import AmountField from '../../wallet/AmountField.vue'
import AssetAmount from '../../wallet/AssetAmount.vue'
import PlanDialog from '../../wallet/PlanDialog.vue'
import type { StakingRules } from './staking.ts'

const props = defineProps<{ position: Position; rules: StakingRules }>()
const session = useSession()
const form = reactive({ amount: '', all: false })

const plan = async () =>
  call('stake.planRemove', {
    ...session.inWallet,
    position: props.position.id,
    amount: form.all ? undefined : readAmount(form.amount, session.coin.decimals),
  })
</script>

<template>
  <PlanDialog title="Unstake" :description="`From ${position.validatorName}`" :make-plan="plan">
    <AmountField v-model="form.amount" v-model:all="form.all" all-label="Unstake all" />
    <NoticeBox>
      You have <AssetAmount :amount="position.staked" /> staked here. What you unstake stops earning, and can
      be withdrawn {{ formatDuration(rules.unbondingSeconds) }} after the next epoch begins. The fee comes out
      of the stake.
    </NoticeBox>
  </PlanDialog>
</template>
