<script setup lang="ts">
import { reactive, ref } from 'vue'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import FoldAway from '../../components/FoldAway.vue'
import NewPasswordFields from '../../components/NewPasswordFields.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { useSession } from '../../stores/session.ts'
import { readNewPassword, refuse, required } from '../../typed.ts'
import PhraseWords from '../../wallet/PhraseWords.vue'
import { useFinish } from './finish.ts'
import SetupPage from './SetupPage.vue'

const WORDS_ASKED = 3
const LENGTHS = [
  { value: 24, label: '24 words' },
  { value: 12, label: '12 words' },
] as const

const session = useSession()
const finish = useFinish()
const step = ref<'details' | 'phrase' | 'confirm'>('details')
const form = reactive({ name: '', password: { first: '', again: '' }, hint: '', length: 24 as 12 | 24 })
const words = ref<string[]>([])
const questions = ref<{ index: number; answer: string }[]>([])

async function showPhrase() {
  const name = required(form.name, 'name', 'Give the wallet a name.')
  if (session.wallets.some((wallet) => wallet.name.toLowerCase() === name.toLowerCase())) {
    refuse('name', 'A wallet of this name exists already. Choose another.')
  }
  readNewPassword(form.password, 'password')
  // Someone who steps back keeps the phrase that they may have written down.
  if (words.value.length !== form.length) {
    words.value = (await call('wallet.newPhrase', { words: form.length })).phrase.split(' ')
  }
  step.value = 'phrase'
}

/** One word from each third of the phrase. */
function ask() {
  const part = words.value.length / WORDS_ASKED
  questions.value = Array.from({ length: WORDS_ASKED }, (_, third) => ({
    index: third * part + Math.floor(Math.random() * part),
    answer: '',
  }))
  step.value = 'confirm'
}

async function create() {
  for (const { index, answer } of questions.value) {
    if (answer.trim().toLowerCase() === words.value[index]) continue
    refuse(`word${index}`, `This is not word ${index + 1}. Check what you wrote down.`)
  }
  const name = form.name.trim()
  const phrase = words.value.join(' ')
  await call('wallet.create', { name, password: form.password.first, hint: form.hint || undefined, phrase })
  await finish.withWallet(name)
}
</script>

<template>
  <SetupPage
    v-if="step === 'details'"
    step="Step 1 of 3"
    title="Create a wallet"
    text="The password protects the wallet's file on this computer."
    back="/overview"
  >
    <AppCard>
      <AppForm :action="showPhrase" submit="Continue">
        <TextField v-model="form.name" label="Wallet name" name="name" maxlength="64" />
        <NewPasswordFields v-model="form.password" />
        <FoldAway summary="More options">
          <TextField
            v-model="form.hint"
            label="Password hint"
            name="hint"
            hint="Anyone at this computer can read it."
            optional
          />
          <SelectField v-model="form.length" label="Length of the recovery phrase" :options="LENGTHS" />
        </FoldAway>
      </AppForm>
    </AppCard>
  </SetupPage>
  <SetupPage
    v-else-if="step === 'phrase'"
    step="Step 2 of 3"
    title="Write down your recovery phrase"
    back="/overview"
    back-label="Cancel"
  >
    <AppCard>
      <AppForm :action="ask" submit="I have written it down">
        <PhraseWords :words />
        <NoticeBox tone="warn">
          These words are your money. Keep them on paper, in order, and show them to no one. If you lose them
          and this computer, nobody can bring the wallet back.
        </NoticeBox>
        <template #buttons><AppButton @click="step = 'details'">Change the details</AppButton></template>
      </AppForm>
    </AppCard>
  </SetupPage>
  <SetupPage
    v-else
    step="Step 3 of 3"
    title="Confirm your recovery phrase"
    text="Type these three words from your paper."
    back="/overview"
    back-label="Cancel"
  >
    <AppCard>
      <AppForm :action="create" submit="Create wallet">
        <TextField
          v-for="question in questions"
          :key="question.index"
          v-model="question.answer"
          :label="`Word ${question.index + 1}`"
          :name="`word${question.index}`"
        />
        <template #buttons><AppButton @click="step = 'phrase'">Show the phrase again</AppButton></template>
      </AppForm>
    </AppCard>
  </SetupPage>
</template>
