<script setup lang="ts">
import { reactive } from 'vue'
import type { PaymentRequest } from '../../../shared/api/contacts.ts'
import { call } from '../../api.ts'
import FormDialog from '../../components/FormDialog.vue'
import TextField from '../../components/TextField.vue'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { readOptionalAmount } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import AmountField from '../../wallet/AmountField.vue'
import AssetField from '../../wallet/AssetField.vue'

const emit = defineEmits<{ made: [request: PaymentRequest] }>()
const session = useSession()
const holdings = useHoldings()
const form = reactive<{ amount: string; memo: string; asset?: string; account?: string }>({
  amount: '',
  memo: '',
})

async function create() {
  const amount = readOptionalAmount(form.amount, holdings.assetOf(form.asset).decimals, 'amount')
  emit('made', await call('request.create', { ...session.inWallet, ...form, amount }))
  holdings.changed()
}
</script>

<template>
  <FormDialog title="Request a payment" submit="Create request" :action="create">
    <AmountField v-model="form.amount" :asset="holdings.assetOf(form.asset)" optional />
    <TextField
      v-model="form.memo"
      label="Memo"
      name="memo"
      hint="What it is for. The payer sees this."
      optional
    />
    <div class="columns">
      <AccountField v-model="form.account" label="Into account" />
      <AssetField v-model="form.asset" />
    </div>
  </FormDialog>
</template>
