<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import NewPasswordFields from '../../components/NewPasswordFields.vue'
import TextField from '../../components/TextField.vue'
import { readNewPassword, required } from '../../typed.ts'
import { blankKeySource, readKeySource } from '../../wallet/key-source.ts'
import KeySourceFields from '../../wallet/KeySourceFields.vue'
import { useFinish } from './finish.ts'
import SetupPage from './SetupPage.vue'

const props = defineProps<{ watchOnly?: boolean }>()
const finish = useFinish()
const form = reactive({
  source: blankKeySource(props.watchOnly ? 'viewKey' : 'phrase'),
  name: '',
  password: { first: '', again: '' },
})

async function restore() {
  const { name } = await call('wallet.restore', {
    ...readKeySource(form.source),
    name: required(form.name, 'name', 'Give the wallet a name.'),
    password: readNewPassword(form.password, 'password'),
  })
  await finish.withWallet(name)
}
</script>

<template>
  <SetupPage
    :title="watchOnly ? 'Watch a wallet' : 'Restore a wallet'"
    :text="
      watchOnly
        ? 'A view key shows all that comes in and goes out, and can spend nothing.'
        : 'Your phrase brings back balances, history, memos and stakes, under a new password.'
    "
    back="/overview"
  >
    <AppCard>
      <AppForm :action="restore" :submit="watchOnly ? 'Watch wallet' : 'Restore wallet'">
        <KeySourceFields v-model="form.source" :fixed-kind="watchOnly" />
        <TextField v-model="form.name" label="Wallet name" name="name" maxlength="64" />
        <NewPasswordFields v-model="form.password" />
      </AppForm>
    </AppCard>
  </SetupPage>
</template>
