<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { useSession } from '../../stores/session.ts'
import { useFinish } from './finish.ts'
import SetupPage from './SetupPage.vue'

const session = useSession()
const finish = useFinish()
const task = useTask()
const form = useTemplateRef('form')

async function start() {
  const demo = await task.run((task) => call('network.demo', { task }))
  await session.switchNetwork(demo.network.id)
  await finish.withWallet(demo.wallet)
}

onMounted(() => form.value?.run())
</script>

<template>
  <SetupPage
    title="Setting up the demo"
    text="A real network on this computer, whose members make real private payments with play money."
  >
    <AppCard>
      <AppForm ref="form" :action="start" submit="Start the demo">
        <TaskProgress :task label="Starting" />
        <template #buttons="{ busy }"><AppButton v-if="!busy" to="/overview">Back</AppButton></template>
      </AppForm>
    </AppCard>
  </SetupPage>
</template>
