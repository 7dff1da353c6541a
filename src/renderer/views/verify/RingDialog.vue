<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import { readLines, refuse } from '../../typed.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import ProofDialog from './ProofDialog.vue'

const session = useSession()
const form = reactive({ message: '', addresses: '', topic: '', authority: {} })

async function make(task: string) {
  const addresses = readLines(form.addresses)
  if (addresses.length < 2) refuse('addresses', 'List at least two addresses, one of them yours.')
  const { message, topic, authority } = form
  return call('proof.ring', { ...session.inWallet, ...authority, message, topic, addresses, task })
}
</script>

<template>
  <ProofDialog
    title="Ring signature"
    reveals="That one of these addresses signed, but not which. Two signatures by one address on the same topic can be linked."
    :make
  >
    <TextField v-model="form.message" label="Message" name="message" :rows="2" />
    <TextField
      v-model="form.addresses"
      label="Addresses"
      name="addresses"
      :rows="3"
      wrap="off"
      hint="One on each line, yours among them."
      mono
    />
    <TextField
      v-model="form.topic"
      label="Topic"
      name="topic"
      hint="Such as the name of a ballot."
      optional
    />
    <AuthorityFields v-model="form.authority" />
  </ProofDialog>
</template>
