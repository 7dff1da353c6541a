<script setup lang="ts">
import FoldAway from '../components/FoldAway.vue'
import PasswordField from '../components/PasswordField.vue'
import SelectField from '../components/SelectField.vue'
import TextField from '../components/TextField.vue'
import { KEY_KINDS, type KeySource } from './key-source.ts'

defineProps<{ fixedKind?: boolean }>()
const source = defineModel<KeySource>({ required: true })

const kinds = Object.entries(KEY_KINDS).map(([value, label]) => ({
  value: value as KeySource['kind'],
  label,
}))
</script>

<template>
  <div class="stack tight">
    <TextField v-model="source.secret" :label="KEY_KINDS[source.kind]" name="secret" :rows="3" mono />
    <FoldAway :summary="fixedKind ? 'Start date' : 'Other kinds of key, passphrase and start date'">
      <SelectField v-if="!fixedKind" v-model="source.kind" label="Kind of key" name="kind" :options="kinds" />
      <PasswordField
        v-if="source.kind === 'phrase'"
        v-model="source.passphrase"
        label="Passphrase"
        name="passphrase"
        hint="Only if the phrase was used with one. A different passphrase opens a different, empty wallet."
        optional
      />
      <TextField
        v-model="source.since"
        label="Start date"
        name="since"
        type="date"
        hint="Faster, but money received before this day will not be found."
        optional
      />
    </FoldAway>
  </div>
</template>
