<script setup lang="ts">
import { computed, onUnmounted } from 'vue'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useQuery } from '../../composables/query.ts'
import { useTask } from '../../composables/task.ts'
import { useSession } from '../../stores/session.ts'

/** Tries to reach this computer as soon as it is shown: by the way that `reach` names, or else the widest. */
const props = defineProps<{ reach?: 'lan' | 'anywhere' }>()
const session = useSession()
const task = useTask()

const check = useQuery(() =>
  task.run((task) => call('node.checkReach', { ...session.onNetwork, reach: props.reach, task })),
)
onUnmounted(() => task.cancel().catch(() => {}))

const verdict = computed(() => {
  if (!check.data) return { tone: 'warn', title: 'Not checked', text: check.error?.message } as const
  const { ok, message, warnings } = check.data
  const text = [message, ...warnings].join(' ')
  if (!ok) return { tone: 'bad', title: 'This computer cannot be reached', text } as const
  return warnings.length > 0
    ? ({ tone: 'warn', title: 'Some members may not get through', text } as const)
    : ({ tone: 'good', title: 'This computer can be reached', text } as const)
})
</script>

<template>
  <div role="status">
    <TaskProgress v-if="task.name" :task label="Checking that this computer can be reached" />
    <NoticeBox v-else :tone="verdict.tone" :title="verdict.title">
      {{ verdict.text }}
      <template v-if="verdict.tone !== 'good'" #action>
        <AppButton small @click="check.reload">Check again</AppButton>
      </template>
    </NoticeBox>
  </div>
</template>
