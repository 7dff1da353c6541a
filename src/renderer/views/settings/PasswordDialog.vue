<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import FormDialog from '../../components/FormDialog.vue'
import NewPasswordFields from '../../components/NewPasswordFields.vue'
import PasswordField from '../../components/PasswordField.vue'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import { useToasts } from '../../stores/toasts.ts'
import { readNewPassword } from '../../typed.ts'

const session = useSession()
const toasts = useToasts()
const form = reactive({ password: '', next: { first: '', again: '' }, hint: '' })

async function change() {
  const newPassword = readNewPassword(form.next, 'newPassword')
  await call('wallet.changePassword', {
    ...session.ofWallet,
    password: form.password,
    newPassword,
    hint: form.hint,
  })
  await session.lists.reload()
  toasts.done('The password is changed')
}
</script>

<template>
  <FormDialog
    title="Change the password"
    description="Older backups keep the old one."
    submit="Change password"
    :action="change"
  >
    <PasswordField v-model="form.password" label="Current password" />
    <NewPasswordFields v-model="form.next" label="New password" name="newPassword" />
    <TextField v-model="form.hint" label="New hint" name="hint" optional />
  </FormDialog>
</template>
