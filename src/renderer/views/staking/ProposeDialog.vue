<script setup lang="ts">
import { reactive } from 'vue'
import { groupAmount } from '../../../shared/amount.ts'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import { readCount, readOptionalAmount, readPercent } from '../../typed.ts'
import AmountField from '../../wallet/AmountField.vue'
import PlanDialog from '../../wallet/PlanDialog.vue'
import type { StakingRules } from './staking.ts'

const props = defineProps<{ validator: string; rules: StakingRules; isUpgraded: boolean }>()
const session = useSession()
const form = reactive({ minimumFeeRate: '', minimumStake: '', setSize: '', issuance: '' })

const plan = async () =>
  call('proposal.planCreate', {
    ...session.inWallet,
    validator: props.validator,
    minimumFeeRate: readOptionalAmount(form.minimumFeeRate, session.coin.decimals, 'minimumFeeRate'),
    minimumStake: readOptionalAmount(form.minimumStake, session.coin.decimals, 'minimumStake'),
    setSize: form.setSize.trim() ? readCount(form.setSize, 'setSize') : undefined,
    issuance: readPercent(form.issuance, 'issuance'),
  })
</script>

<template>
  <PlanDialog title="Propose a change" description="Fill in only what should change." :make-plan="plan">
    <AmountField
      v-model="form.minimumFeeRate"
      label="Minimum fee per kB"
      name="minimumFeeRate"
      :hint="`Now ${groupAmount(rules.minimumFeeRate)}.`"
    />
    <AmountField
      v-model="form.minimumStake"
      label="Minimum stake"
      name="minimumStake"
      :hint="`Now ${groupAmount(rules.minimumStake)}.`"
    />
    <TextField
      v-model="form.setSize"
      label="Active validators at most"
      name="setSize"
      inputmode="numeric"
      :hint="`Now ${rules.setSize}.`"
    />
    <TextField
      v-model="form.issuance"
      label="New coins for stakers, % a year"
      name="issuance"
      inputmode="decimal"
      :hint="`Now ${rules.issuance}%.${isUpgraded ? '' : ' It can be changed once the network has upgraded to rules 2.'}`"
    />
  </PlanDialog>
</template>
