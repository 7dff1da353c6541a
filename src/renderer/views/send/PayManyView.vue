<script setup lang="ts">
import { reactive } from 'vue'
import type { SavedFile } from '../../../shared/api/fields.ts'
import { call } from '../../api.ts'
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

async function plan() {
  const { asset, account, options } = form
  const file =
    form.files[0]?.base64 ?? textAsFile(required(form.typed, 'file', 'Choose a file, or type the payments.'))
  const list = await call('payment.readFile', { file, asset, ...session.onNetwork })
  const lock = readLock(options)
  const payments = list.payments.map((payment) => ({ ...payment, lock }))
  const fee = readFeeChoice(options, session.coin.decimals)
  const planning = call('payment.plan', { ...session.inWallet, ...fee, asset, account, payments })
  await startReview(
    'Payments',
    planning.then((made) => ({ ...made, warnings: [...list.warnings, ...made.warnings] })),
  )
}
</script>

<template>
  <div class="stack narrow">
    <UnfinishedPayments />
    <AppCard>
      <AppForm :action="plan" submit="Review payments">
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
        <template #buttons><AvailableLine :account="form.account" :asset="form.asset" /></template>
      </AppForm>
    </AppCard>
  </div>
  <ReviewDialog v-if="review" v-bind="review" confirm="Send payments" @sent="Object.assign(form, blank())" />
</template>
