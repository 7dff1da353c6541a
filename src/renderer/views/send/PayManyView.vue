<script setup lang="ts">
import { Table } from 'lucide-vue-next'
import { computed, reactive, ref, shallowRef, watch } from 'vue'
import type { SavedFile } from '../../../shared/api/fields.ts'
import { ListQuestion, type ListChoice, type ListColumn } from '../../../shared/api/payment-lists.ts'
import { hasCode } from '../../../shared/errors.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import FileField from '../../components/FileField.vue'
import TextField from '../../components/TextField.vue'
import { textAsFile } from '../../files.ts'
import { useSession } from '../../stores/session.ts'
import { required } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import AssetField from '../../wallet/AssetField.vue'
import { useReview } from '../../wallet/review.ts'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import UnfinishedPayments from '../../wallet/UnfinishedPayments.vue'
import AvailableLine from './AvailableLine.vue'
import ColumnsDialog from './ColumnsDialog.vue'
import ColumnsRead from './ColumnsRead.vue'
import { blankOptions, readFeeChoice, readLock } from './options.ts'
import SendOptions from './SendOptions.vue'

const blank = () => ({
  files: [] as SavedFile[],
  typed: '',
  asset: undefined as string | undefined,
  account: undefined as string | undefined,
  options: blankOptions(),
})

const session = useSession()
const { review, startReview } = useReview()
const form = reactive(blank())
const choice = shallowRef<ListChoice>({})
const choosing = ref(false)
const columns = shallowRef<ListColumn[]>([])
const source = computed(() => ({
  file: form.files[0]?.base64 ?? textAsFile(form.typed),
  asset: form.asset,
  ...session.onNetwork,
}))

// What was said of one list's columns and units says nothing of another's.
watch(source, () => (choice.value = {}))

async function readOrAsk() {
  if (form.files.length === 0) required(form.typed, 'file', 'Choose a file, or type the payments.')
  try {
    await plan(choice.value)
  } catch (error) {
    if (!hasCode(error, 'invalid_payment_list') || !ListQuestion.safeParse(error.field).success) throw error
    choosing.value = true
  }
}

function chooseAgain() {
  review.value = undefined
  choosing.value = true
}

async function plan(chosen: ListChoice) {
  const { asset, account, options } = form
  const list = await call('payment.readFile', { ...source.value, ...chosen })
  choice.value = chosen
  columns.value = list.columns
  const lock = readLock(options)
  const payments = list.payments.map((payment) => ({ ...payment, lock }))
  const fee = readFeeChoice(options, session.coin.decimals)
  const planning = call('payment.plan', { ...session.inWallet, ...fee, asset, account, payments })
  await startReview(
    'Payments',
    planning.then((made) => ({ ...made, warnings: [...list.warnings, ...made.warnings] })),
  )
  choosing.value = false
}
</script>

<template>
  <div class="stack narrow">
    <UnfinishedPayments />
    <AppCard>
      <AppForm :action="readOrAsk" submit="Review payments">
        <template #default="{ error }">
          <FileField v-model="form.files" label="CSV file" name="csv" />
          <TextField
            v-if="form.files.length === 0"
            v-model="form.typed"
            label="Or type or paste them"
            name="file"
            :rows="4"
            wrap="off"
            placeholder="address, amount, memo"
            hint="One payment on each line, with or without a memo. Rows from a spreadsheet work too."
            mono
          />
          <div class="columns">
            <AccountField v-model="form.account" />
            <AssetField v-model="form.asset" />
          </div>
          <SendOptions v-model="form.options" />
          <div v-if="error?.code === 'invalid_payment_list'" class="row">
            <AppButton small :icon="Table" @click="choosing = true">Choose the columns</AppButton>
          </div>
        </template>
        <template #buttons><AvailableLine :account="form.account" :asset="form.asset" /></template>
      </AppForm>
    </AppCard>
  </div>
  <ReviewDialog v-if="review" v-bind="review" confirm="Send payments" @sent="Object.assign(form, blank())">
    <ColumnsRead :columns @change="chooseAgain" />
  </ReviewDialog>
  <ColumnsDialog v-else-if="choosing" :source :initial="choice" :action="plan" @close="choosing = false" />
</template>
