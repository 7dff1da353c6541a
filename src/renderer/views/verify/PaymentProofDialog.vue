<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import { required } from '../../typed.ts'
import ProofDialog from './ProofDialog.vue'

const session = useSession()
const form = reactive({ transaction: '', address: '' })

const make = async () =>
  call('proof.payment', {
    ...session.inWallet,
    transaction: required(form.transaction, 'transaction', "Enter the transaction's id."),
    address: form.address.trim() || undefined,
  })
</script>

<template>
  <ProofDialog
    title="Proof of payment"
    reveals="That one payment's address, amount, asset, memo and time lock. Nothing about your other money."
    :make
  >
    <TextField
      v-model="form.transaction"
      label="Transaction id"
      name="transaction"
      hint="Or open the payment under Activity, and save its proof there."
      mono
    />
    <TextField
      v-model="form.address"
      label="Recipient's address"
      name="address"
      hint="Needed if it paid several."
      mono
      optional
    />
  </ProofDialog>
</template>
