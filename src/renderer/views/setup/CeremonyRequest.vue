<script setup lang="ts">
import { reactive, ref } from 'vue'
import { call } from '../../api.ts'
import CheckField from '../../components/CheckField.vue'
import FormDialog from '../../components/FormDialog.vue'
import TextField from '../../components/TextField.vue'
import { saveFile } from '../../files.ts'
import { useSession } from '../../stores/session.ts'
import { readPercent, required } from '../../typed.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'

const emit = defineEmits<{ saved: [networkName: string] }>()
const session = useSession()
const form = reactive({ name: '', validatorName: '', commission: '5', peerAddress: '', authority: {} })
const isAtHome = ref(false)

async function request() {
  const made = await call('ceremony.request', {
    ...session.ofWallet,
    ...form.authority,
    name: required(form.name, 'name', 'Enter the name that you have all agreed on.'),
    validatorName: required(form.validatorName, 'validatorName', 'Give your validator a name.'),
    commission: readPercent(form.commission, 'commission'),
    peerAddress: required(
      isAtHome.value ? 'anywhere' : form.peerAddress,
      'peerAddress',
      'Enter the host and port that the others will dial.',
    ),
  })
  if (await saveFile(made)) emit('saved', form.name)
}
</script>

<template>
  <FormDialog title="Ask to be a founding validator" submit="Save request" :action="request">
    <TextField v-model="form.name" label="Network name" name="name" hint="Spelt the same by all of you." />
    <div class="columns">
      <TextField v-model="form.validatorName" label="Validator name" name="validatorName" />
      <TextField v-model="form.commission" label="Commission" name="commission" suffix="%" />
    </div>
    <CheckField
      v-model="isAtHome"
      label="This computer has no fixed address"
      hint="The others find it through a public directory, the DHT, whose computers see its IP address."
    />
    <TextField
      v-if="!isAtHome"
      v-model="form.peerAddress"
      label="Where the others reach this computer"
      name="peerAddress"
      placeholder="node.example.org:26656"
      mono
    />
    <AuthorityFields v-model="form.authority" />
  </FormDialog>
</template>
