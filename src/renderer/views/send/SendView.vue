<script setup lang="ts">
import { Merge } from 'lucide-vue-next'
import { computed, reactive, watch } from 'vue'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import { toErrorData } from '../../../shared/errors.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import TextField from '../../components/TextField.vue'
import { plural } from '../../format.ts'
import { useDrafts } from '../../stores/drafts.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { readAmount, required } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import AmountField from '../../wallet/AmountField.vue'
import AssetField from '../../wallet/AssetField.vue'
import { useReview } from '../../wallet/review.ts'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import UnfinishedPayments from '../../wallet/UnfinishedPayments.vue'
import AvailableLine from './AvailableLine.vue'
import { blankOptions, readFeeChoice, readLock } from './options.ts'
import RecipientField from './RecipientField.vue'
import SendOptions from './SendOptions.vue'

const blank = () => ({
  to: '',
  amount: '',
  all: false,
  memo: '',
  asset: undefined as string | undefined,
  account: undefined as string | undefined,
  notes: undefined as string[] | undefined,
  options: blankOptions(),
  /** The asset that a link asked for, which this wallet may not hold. */
  linked: undefined as AssetLabel | undefined,
  linkedAddress: '',
  linkFault: '',
})

const session = useSession()
const holdings = useHoldings()
const drafts = useDrafts()
const { review, startReview } = useReview()
const { review: merging, startReview: startMerging } = useReview()
const form = reactive(blank())

const asset = computed(() =>
  form.linked && form.linked.id === form.asset ? form.linked : holdings.assetOf(form.asset),
)
const clear = () => Object.assign(form, blank())

async function fillFromLink(link: string) {
  try {
    const request = await call('request.read', { link: link.trim(), ...session.onNetwork })
    if (form.to !== link) return
    Object.assign(form, { to: request.address, amount: request.amount ?? '', all: false, memo: request.memo })
    form.asset = request.asset.id === 'native' ? undefined : request.asset.id
    form.linked = request.asset
    form.linkedAddress = request.address
  } catch (error) {
    if (form.to === link) form.linkFault = toErrorData(error).message
  }
}

watch(
  () => form.to,
  (to) => {
    form.linkFault = ''
    if (/^\s*sotto:./i.test(to)) void fillFromLink(to)
  },
)

// A draft waits while a review is open, so that nothing changes behind it.
watch(
  () => !review.value && drafts.payment,
  (draft) => {
    if (!draft) return
    Object.assign(clear(), draft)
    drafts.payment = undefined
  },
  { immediate: true },
)

async function plan() {
  const payment = {
    address: required(form.to, 'address', "Enter the recipient's address, or choose a contact."),
    amount: form.all ? 'all' : readAmount(form.amount, asset.value.decimals),
    memo: form.memo,
    lock: readLock(form.options),
    isRequest: form.to === form.linkedAddress,
  }
  const source = { asset: form.asset, account: form.account, notes: form.notes }
  const fee = readFeeChoice(form.options, session.coin.decimals)
  await startReview(
    'Payment',
    call('payment.plan', { ...session.inWallet, ...source, ...fee, payments: [payment] }),
  )
}

/** The form is kept, so that the payment can follow. */
const merge = () =>
  startMerging(
    'Merge notes',
    call('note.planMerge', { ...session.inWallet, asset: form.asset, account: form.account }),
  )
</script>

<template>
  <div class="stack narrow">
    <UnfinishedPayments />
    <AppCard>
      <AppForm :action="plan" submit="Review payment">
        <template #default="{ error }">
          <NoticeBox v-if="form.linkFault" tone="bad" role="alert">{{ form.linkFault }}</NoticeBox>
          <NoticeBox v-else-if="form.linked"
            >A link filled this in. Anyone can write one, so check it before you pay.</NoticeBox
          >
          <NoticeBox v-if="form.notes">
            Paying from the {{ plural(form.notes.length, 'note') }} that you chose.
            <template #action
              ><button type="button" class="link" @click="form.notes = undefined">Use any</button></template
            >
          </NoticeBox>
          <RecipientField v-model="form.to" />
          <div class="columns">
            <AccountField v-model="form.account" />
            <AssetField v-model="form.asset" />
          </div>
          <AmountField v-model="form.amount" v-model:all="form.all" :asset all-label="Send all" />
          <div v-if="error?.code === 'too_many_inputs'" class="row">
            <AppButton small :icon="Merge" :action="merge">Review the merge</AppButton>
          </div>
          <TextField
            v-model="form.memo"
            label="Memo"
            name="memo"
            placeholder="Only the recipient can read it"
            optional
          />
          <SendOptions v-model="form.options" />
        </template>
        <template #buttons>
          <AvailableLine :account="form.account" :asset="form.asset" />
          <AppButton v-if="form.linked" @click="clear">Clear</AppButton>
        </template>
      </AppForm>
    </AppCard>
  </div>
  <ReviewDialog v-if="review" v-bind="review" confirm="Send payment" @sent="clear" />
  <ReviewDialog v-if="merging" v-bind="merging" />
</template>
