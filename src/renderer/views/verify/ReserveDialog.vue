<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { readAmount, required } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import AmountField from '../../wallet/AmountField.vue'
import AssetField from '../../wallet/AssetField.vue'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import ProofDialog from './ProofDialog.vue'

const session = useSession()
const holdings = useHoldings()
const form = reactive({
  amount: '',
  challenge: '',
  asset: undefined as string | undefined,
  account: undefined as string | undefined,
  authority: {},
})

const make = async (task: string) =>
  call('proof.reserve', {
    ...session.inWallet,
    ...form.authority,
    amount: readAmount(form.amount, holdings.assetOf(form.asset).decimals),
    challenge: required(form.challenge, 'challenge', 'Enter the words that the asker gave you.'),
    asset: form.asset,
    account: form.account,
    task,
  })
</script>

<template>
  <ProofDialog
    title="Proof of reserve"
    reveals="Which notes you hold, though not their amounts, and later when you spend them. Unless this computer runs a full node, the provider that is asked to show them unspent can also tell when they are spent."
    :make
  >
    <div class="columns">
      <AccountField v-model="form.account" label="Account" />
      <AssetField v-model="form.asset" />
    </div>
    <AmountField v-model="form.amount" label="At least" :asset="holdings.assetOf(form.asset)" />
    <TextField
      v-model="form.challenge"
      label="Challenge"
      name="challenge"
      hint="Words that the asker chose, which show that the proof is fresh."
    />
    <AuthorityFields v-model="form.authority" />
  </ProofDialog>
</template>
