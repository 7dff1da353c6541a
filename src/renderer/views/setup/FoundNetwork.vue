<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import type { Result } from '../../../shared/api/table.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { useSession } from '../../stores/session.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import { useFinish } from './finish.ts'
import { blankFounding, readFounding } from './founding.ts'
import FoundingFields from './FoundingFields.vue'
import FoundingReview from './FoundingReview.vue'
import SetupPage from './SetupPage.vue'

const session = useSession()
const finish = useFinish()
const task = useTask()
const form = ref(blankFounding())
const authority = ref({})
/** Holds the terms that were reviewed, so that what is founded is what was shown. */
const reviewed = shallowRef<{ terms: ReturnType<typeof readFounding>; review: Result<'network.review'> }>()

async function review() {
  const terms = readFounding(form.value)
  reviewed.value = { terms, review: await call('network.review', terms) }
}

async function found() {
  const params = { ...reviewed.value!.terms, ...session.ofWallet, ...authority.value }
  await finish.withNetwork(await task.run((task) => call('network.found', { ...params, task })))
}
</script>

<template>
  <SetupPage
    v-if="!reviewed"
    title="Found a network"
    text="This computer will sign its blocks, so members can pay while Sotto runs here. Other validators can join later."
    back="/setup/network"
  >
    <AppCard>
      <AppForm :action="review" submit="Review terms">
        <FoundingFields v-model="form" />
      </AppForm>
    </AppCard>
  </SetupPage>
  <SetupPage
    v-else
    title="Review the terms"
    text="Most of them can never be changed once the network is founded."
    back="/setup/network"
    reading
  >
    <AppCard>
      <AppForm :action="found" submit="Found network">
        <FoundingReview :review="reviewed.review" />
        <AuthorityFields v-model="authority" />
        <TaskProgress :task label="Founding the network" />
        <template #buttons="{ busy }">
          <AppButton :disabled="busy" @click="reviewed = undefined">Change terms</AppButton>
        </template>
      </AppForm>
    </AppCard>
  </SetupPage>
</template>
