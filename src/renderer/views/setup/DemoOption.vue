<script setup lang="ts">
import { FlaskConical } from 'lucide-vue-next'
import { useRouter } from 'vue-router'
import { call } from '../../api.ts'
import OptionTile from '../../components/OptionTile.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { useSession } from '../../stores/session.ts'

const session = useSession()
const router = useRouter()
const task = useTask()

async function start() {
  const demo = await task.run((task) => call('network.demo', { task }))
  await session.switchNetwork(demo.network.id)
  await session.show(demo.wallet)
  await router.replace('/overview')
}
</script>

<template>
  <OptionTile
    :icon="FlaskConical"
    tone="warn"
    title="Try a demo network"
    text="Play money and a few members, on this computer only."
    :disabled="task.name !== undefined"
    @click="start"
  />
  <TaskProgress :task label="Setting up the demo" />
</template>
