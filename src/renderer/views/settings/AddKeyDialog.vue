<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import FormDialog from '../../components/FormDialog.vue'
import PasswordField from '../../components/PasswordField.vue'
import TextField from '../../components/TextField.vue'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { required } from '../../typed.ts'
import { blankKeySource, readKeySource } from '../../wallet/key-source.ts'
import KeySourceFields from '../../wallet/KeySourceFields.vue'

const session = useSession()
const holdings = useHoldings()
const form = reactive({ name: '', source: blankKeySource('phrase'), password: '' })

async function add() {
  const name = required(form.name, 'name', 'Give the key a name.')
  await call('key.add', { ...session.ofWallet, ...readKeySource(form.source), name, password: form.password })
  holdings.changed()
}
</script>

<template>
  <FormDialog title="Add a key" submit="Add key" :action="add">
    <TextField v-model="form.name" label="Name" name="name" maxlength="64" />
    <KeySourceFields v-model="form.source" />
    <PasswordField v-model="form.password" hint="This wallet's own." />
  </FormDialog>
</template>
