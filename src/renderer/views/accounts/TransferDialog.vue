<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { readAmount } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import AmountField from '../../wallet/AmountField.vue'
import AssetField from '../../wallet/AssetField.vue'
import PlanDialog from '../../wallet/PlanDialog.vue'

const session = useSession()
const holdings = useHoldings()
const form = reactive({
  from: holdings.accounts[0]!.id,
  to: holdings.accounts[1]!.id,
  amount: '',
  memo: '',
  asset: undefined as string | undefined,
})

async function plan() {
  const amount = readAmount(form.amount, holdings.assetOf(form.asset).decimals)
  return call('payment.planTransfer', { ...session.inWallet, ...form, amount })
}
</script>

<template>
  <PlanDialog
    title="Transfer between accounts"
    description="It is a payment like any other, and has a fee."
    :make-plan="plan"
  >
    <div class="columns">
      <AccountField v-model="form.from" label="From" name="from" />
      <AccountField v-model="form.to" label="To" name="to" />
    </div>
    <AssetField v-model="form.asset" />
    <AmountField v-model="form.amount" :asset="holdings.assetOf(form.asset)" />
    <TextField v-model="form.memo" label="Memo" name="memo" optional />
  </PlanDialog>
</template>
