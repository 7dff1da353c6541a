<script setup lang="ts">
import { reactive } from 'vue'
import { groupAmount } from '../../../shared/amount.ts'
import type { Validator } from '../../../shared/api/staking.ts'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import { readAmount, readOptionalAmount, readPercent, required } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import AmountField from '../../wallet/AmountField.vue'
import PlanDialog from '../../wallet/PlanDialog.vue'
import type { StakingRules } from './staking.ts'

/** Edits the validator that it is given, or else registers one. */
const props = defineProps<{ rules: StakingRules; validator?: Validator }>()
const session = useSession()
const form = reactive({
  name: props.validator?.name ?? '',
  commission: props.validator?.commissionRise?.to ?? props.validator?.commission ?? '5',
  minimumOwnStake: props.validator?.minimumOwnStake ?? '',
  stake: '',
  account: undefined as string | undefined,
})

async function plan() {
  const { decimals } = session.coin
  const terms = {
    ...session.inWallet,
    name: required(form.name, 'name', 'Give the validator a name.'),
    commission: readPercent(form.commission, 'commission'),
    minimumOwnStake: readOptionalAmount(form.minimumOwnStake, decimals, 'minimumOwnStake'),
  }
  if (props.validator) return call('validator.planEdit', { ...terms, validator: props.validator.id })
  const stake = readAmount(form.stake, decimals, 'stake')
  return call('validator.planRegister', { ...terms, stake, account: form.account })
}
</script>

<template>
  <PlanDialog :title="validator ? 'Edit the validator' : 'Register a validator'" :make-plan="plan">
    <div class="columns">
      <TextField v-model="form.name" label="Public name" name="name" maxlength="64" />
      <TextField
        v-model="form.commission"
        label="Commission"
        name="commission"
        suffix="%"
        inputmode="decimal"
      />
    </div>
    <template v-if="!validator">
      <AccountField v-model="form.account" />
      <AmountField
        v-model="form.stake"
        label="Your stake"
        name="stake"
        :hint="`At least ${groupAmount(rules.minimumStake)}.`"
      />
    </template>
    <AmountField
      v-model="form.minimumOwnStake"
      label="Minimum own stake"
      name="minimumOwnStake"
      hint="Your promise to stakers of what you will keep at risk yourself."
      optional
    />
  </PlanDialog>
</template>
