<script setup lang="ts">
import { shallowRef } from 'vue'
import type { SavedFile } from '../../../shared/api/fields.ts'
import { call } from '../../api.ts'
import AmountText from '../../components/AmountText.vue'
import FactRow from '../../components/FactRow.vue'
import FileField from '../../components/FileField.vue'
import FormDialog from '../../components/FormDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { useQuery } from '../../composables/query.ts'
import { useFinish } from './finish.ts'

const finish = useFinish()
const files = shallowRef<SavedFile[]>([])

const genesis = useQuery(
  async () => {
    const file = files.value[0]?.base64
    return file === undefined ? null : { file, ...(await call('ceremony.inspect', { file })) }
  },
  { subject: files },
)

const start = async () => finish.withNetwork(await call('ceremony.start', { file: genesis.data!.file }))
</script>

<template>
  <FormDialog
    title="Start your validator"
    submit="The fingerprint matches: start"
    :action="start"
    :disabled="!genesis.data"
  >
    <FileField v-model="files" label="Genesis file" />
    <NoticeBox v-if="genesis.error" tone="bad" role="alert">{{ genesis.error.message }}</NoticeBox>
    <template v-if="genesis.data">
      <p class="well mono" role="group" aria-label="Fingerprint">
        {{ genesis.data.fingerprint.replace(/(\w{4})(?=\w)/g, '$1 ') }}
      </p>
      <p class="muted small">
        Read this fingerprint to each other. Start only if every validator has the same one.
      </p>
      <dl>
        <FactRow label="Network">{{ genesis.data.name }}</FactRow>
        <FactRow label="Supply"><AmountText :amount="genesis.data.supply" /></FactRow>
        <FactRow
          v-for="(validator, index) in genesis.data.validators"
          :key="index"
          :label="`Stake of ${validator.name}${validator.own ? ' (you)' : ''}`"
        >
          <AmountText :amount="validator.stake" />
        </FactRow>
      </dl>
    </template>
  </FormDialog>
</template>
