<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import CheckField from '../../components/CheckField.vue'
import FormDialog from '../../components/FormDialog.vue'
import PasswordField from '../../components/PasswordField.vue'
import { saveFile } from '../../files.ts'
import { useSession } from '../../stores/session.ts'

const session = useSession()
const form = reactive({ password: '', history: true })

const backUp = async () => saveFile(await call('wallet.backup', { ...session.ofWallet, ...form }))
</script>

<template>
  <FormDialog
    title="Back up the wallet"
    description="The file is encrypted under the wallet's password."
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
