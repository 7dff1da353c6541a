<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import ProofDialog from './ProofDialog.vue'

const session = useSession()
const form = reactive({ message: '', address: '', authority: {} })

const make = () =>
  call('proof.message', {
    ...session.inWallet,
    ...form.authority,
    message: form.message,
    address: form.address.trim() || undefined,
  })
</script>

<template>
  <ProofDialog title="Signed message" reveals="The message and the address. Nothing about your money." :make>
    <TextField v-model="form.message" label="Message" name="message" :rows="3" />
    <TextField
      v-model="form.address"
      label="Your address"
      name="address"
      hint="Your first address, if left blank."
      mono
      optional
    />
    <AuthorityFields v-model="form.authority" />
  </ProofDialog>
</template>
