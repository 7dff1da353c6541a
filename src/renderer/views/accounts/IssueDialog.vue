<script setup lang="ts">
import { reactive } from 'vue'
import { MAX_DECIMALS } from '../../../shared/amount.ts'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import { readAmount, readCount, refuse, required } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import PlanDialog from '../../wallet/PlanDialog.vue'

const session = useSession()
const form = reactive({
  name: '',
  ticker: '',
  decimals: '2',
  supply: '',
  account: undefined as string | undefined,
})

async function plan() {
  const name = required(form.name, 'name', 'Give the token a name.')
  const ticker = required(form.ticker, 'ticker', 'Give the token a short name, such as MEAL.').toUpperCase()
  const decimals = readCount(form.decimals, 'decimals')
  if (decimals > MAX_DECIMALS) refuse('decimals', `A token has at most ${MAX_DECIMALS} decimals.`)
  const supply = readAmount(form.supply, decimals, 'supply')
  return call('token.planIssue', {
    ...session.inWallet,
    name,
    ticker,
    decimals,
    supply,
    account: form.account,
  })
}
</script>

<template>
  <PlanDialog
    title="Issue a token"
    description="Its name and supply are public, and no more can be made later."
    :make-plan="plan"
  >
    <TextField v-model="form.name" label="Name" name="name" maxlength="64" placeholder="Meal vouchers" />
    <div class="columns">
      <TextField v-model="form.ticker" label="Ticker" name="ticker" />
      <TextField v-model="form.decimals" label="Decimals" name="decimals" inputmode="numeric" />
    </div>
    <TextField
      v-model="form.supply"
      label="Supply"
      name="supply"
      inputmode="decimal"
      hint="All of it goes to this wallet."
    />
    <AccountField v-model="form.account" label="Account" />
  </PlanDialog>
</template>
