<script setup lang="ts">
import { ref } from 'vue'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { useSession } from '../../stores/session.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import { useFinish } from './finish.ts'
import { blankFounding, readFounding } from './founding.ts'
import FoundingFields from './FoundingFields.vue'
import SetupPage from './SetupPage.vue'

const session = useSession()
const finish = useFinish()
const task = useTask()
const form = ref(blankFounding())
const authority = ref({})

async function found() {
  const params = { ...readFounding(form.value), ...session.ofWallet, ...authority.value }
  await finish.withNetwork(await task.run((task) => call('network.found', { ...params, task })))
}
</script>

<template>
  <SetupPage
    title="Found a network"
    text="This computer will sign its blocks, so members can pay while Sotto runs here. Other validators can join later."
    back="/setup/network"
  >
    <AppCard>
      <AppForm :action="found" submit="Found network">
        <FoundingFields v-model="form" />
        <AuthorityFields v-model="authority" />
        <TaskProgress :task label="Founding the network" />
      </AppForm>
    </AppCard>
  </SetupPage>
</template>
