<script setup lang="ts">
import { ref } from 'vue'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import { required } from '../../typed.ts'
import ProofDialog from './ProofDialog.vue'

const session = useSession()
const key = ref('')

const make = async () =>
  call('proof.state', { ...session.onNetwork, key: required(key.value, 'key', 'Enter a key of the state.') })
</script>

<template>
  <ProofDialog
    title="State proof"
    reveals="Only public state. The provider sees which key you asked about."
    :make
  >
    <TextField v-model="key" label="Key, in hex" name="key" mono />
  </ProofDialog>
</template>
