<script setup lang="ts">
import { reactive } from 'vue'
import type { SavedFile } from '../../../shared/api/fields.ts'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import FileField from '../../components/FileField.vue'
import PasswordField from '../../components/PasswordField.vue'
import TextField from '../../components/TextField.vue'
import { useToasts } from '../../stores/toasts.ts'
import { refuse, required } from '../../typed.ts'
import { useFinish } from './finish.ts'
import SetupPage from './SetupPage.vue'

const finish = useFinish()
const form = reactive({ files: [] as SavedFile[], name: '', password: '' })

async function importBackup() {
  const { name, state, networks } = await call('wallet.import', {
    file: form.files[0]?.base64 ?? refuse('file', 'Choose the backup file.'),
    name: required(form.name, 'name', 'Give the wallet a name.'),
    password: form.password,
  })
  for (const { name, problem } of networks) if (problem) useToasts().warn(`${name} was not added. ${problem}`)
  if (state !== 'unlocked') await call('wallet.unlock', { wallet: name, password: form.password })
  await finish.withWallet(name)
}
</script>

<template>
  <SetupPage
    title="Import a backup"
    text="A backup also holds your networks, contacts, labels and private notes."
    back="/overview"
  >
    <AppCard>
      <AppForm :action="importBackup" submit="Import wallet">
        <FileField v-model="form.files" label="Backup file" />
        <TextField v-model="form.name" label="Wallet name" name="name" maxlength="64" />
        <PasswordField v-model="form.password" hint="The one that the wallet had when the backup was made." />
      </AppForm>
    </AppCard>
  </SetupPage>
</template>
