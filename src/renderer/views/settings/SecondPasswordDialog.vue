<script setup lang="ts">
import { reactive } from 'vue'
import type { KeyEntry } from '../../../shared/api/wallets.ts'
import { call } from '../../api.ts'
import CheckField from '../../components/CheckField.vue'
import FormDialog from '../../components/FormDialog.vue'
import NewPasswordFields from '../../components/NewPasswordFields.vue'
import PasswordField from '../../components/PasswordField.vue'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { readNewPassword } from '../../typed.ts'

const props = defineProps<{ entry: KeyEntry }>()
const session = useSession()
const holdings = useHoldings()
const form = reactive({ password: '', keyPassword: '', next: { first: '', again: '' }, remove: false })

async function save() {
  await call('key.setSecondPassword', {
    ...session.ofWallet,
    key: props.entry.id,
    password: form.password,
    keyPassword: form.keyPassword || undefined,
    newPassword: form.remove ? undefined : readNewPassword(form.next, 'newPassword'),
  })
  holdings.changed()
}
</script>

<template>
  <FormDialog
    title="Second password"
    :description="`Spending from ${entry.name} asks for it every time.`"
    submit="Save"
    :action="save"
  >
    <PasswordField v-model="form.password" label="Wallet password" />
    <template v-if="entry.hasSecondPassword">
      <PasswordField v-model="form.keyPassword" label="Current second password" name="keyPassword" />
      <CheckField v-model="form.remove" label="Remove the second password" />
    </template>
    <NewPasswordFields v-if="!form.remove" v-model="form.next" label="New password" name="newPassword" />
  </FormDialog>
</template>
