<script setup lang="ts">
import { ref } from 'vue'
import { call } from '../../api.ts'
import FormDialog from '../../components/FormDialog.vue'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { useQuery } from '../../composables/query.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { required } from '../../typed.ts'

const session = useSession()
const holdings = useHoldings()
const name = ref('')
const key = ref(holdings.accounts[0]?.key)

const keys = useQuery(async () =>
  (await call('key.list', session.ofWallet)).data.map(({ id, name }) => ({ value: id, label: name })),
)

async function create() {
  required(name.value, 'name', 'Give the account a name.')
  await call('account.create', { ...session.inWallet, name: name.value, key: key.value })
  holdings.changed()
}
</script>

<template>
  <FormDialog title="New account" submit="Create account" :action="create">
    <TextField v-model="name" label="Name" name="name" maxlength="64" placeholder="Payroll" />
    <SelectField
      v-if="keys.data && keys.data.length > 1"
      v-model="key"
      label="Under key"
      name="key"
      :options="keys.data"
    />
  </FormDialog>
</template>
