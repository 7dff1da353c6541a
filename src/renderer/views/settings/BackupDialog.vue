<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import CheckField from '../../components/CheckField.vue'
import FormDialog from '../../components/FormDialog.vue'
import PasswordField from '../../components/PasswordField.vue'
import { saveFile } from '../../files.ts'
import { useSession } from '../../stores/session.ts'
import { useToasts } from '../../stores/toasts.ts'
import { refuse } from '../../typed.ts'

const session = useSession()
const form = reactive({ password: '', history: true })

async function backUp() {
  const backup = await call('wallet.backup', { ...session.ofWallet, ...form })
  if (!(await saveFile(backup))) refuse('file', 'The backup was not saved.')
  if (session.network?.founder && !backup.networks.some(({ signingKey }) => signingKey))
    useToasts().warn("That backup lacks the network's signing key. Back up the wallet that runs it too.")
}
</script>

<template>
  <FormDialog
    title="Back up the wallet"
    description="The file is encrypted under the wallet's password. It holds your networks too, but not their ledgers."
    submit="Save backup"
    :action="backUp"
  >
    <PasswordField v-model="form.password" />
    <CheckField
      v-model="form.history"
      label="Include the history"
      hint="Without it the file is smaller, and an import scans the ledger again."
    />
  </FormDialog>
</template>
