<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import AppForm from '../../components/AppForm.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { useSession } from '../../stores/session.ts'
import { useSigners } from '../../stores/signers.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import HoldForm from './HoldForm.vue'
import LoadCopyDialog from './LoadCopyDialog.vue'
import { HOLD_WORDS } from './hold-words.ts'

const props = defineProps<{ network: string }>()
const emit = defineEmits<{ close: [] }>()

const session = useSession()
const signers = useSigners()
const task = useTask()
const authority = ref({})

const node = computed(() => signers.nodeOf(props.network))
const needsKey = ref(!node.value?.hold)
const title = computed(() => {
  if (needsKey.value) return 'Recover this network'
  const hold = node.value?.hold
  return hold ? HOLD_WORDS[hold.reason].remedy : 'This computer signs again'
})

const isLoading = ref(false)
const backFromLoading = () => signers.reload().finally(() => (isLoading.value = false))

async function takeKey() {
  const params = { ...session.ofWallet, ...authority.value, network: props.network, waitSeconds: 0 }
  try {
    await task.run((name) => call('network.recover', { ...params, task: name }))
  } finally {
    await signers.reload()
    needsKey.value = !node.value?.hold
  }
}
</script>

<template>
  <LoadCopyDialog v-if="isLoading" :network @close="backFromLoading" />
  <AppDialog v-else :title :held="!!task.name" @close="emit('close')">
    <AppForm v-if="needsKey" submit="Take the key back" :action="takeKey">
      <p>
        Your wallet gives back the key that signs this network's blocks, and Sotto fetches the ledger from
        members. Nothing is signed until you say so in the next step.
      </p>
      <NoticeBox tone="warn"
        >Do this only if the computer that ran the network will never run it again.</NoticeBox
      >
      <AuthorityFields v-model="authority" />
      <TaskProgress :task label="Fetching the ledger from members" />
      <template #buttons="{ busy }">
        <AppButton :disabled="busy" @click="emit('close')">Cancel</AppButton>
      </template>
    </AppForm>
    <HoldForm
      v-else-if="node?.hold"
      :network
      :hold="node.hold"
      :clock-warning="node.clockWarning"
      :task
      @load="isLoading = true"
      @close="emit('close')"
    />
    <template v-else-if="node">
      <NoticeBox v-if="node.problem" tone="bad">{{ node.problem }}</NoticeBox>
      <NoticeBox v-else tone="good"
        >The network carries on from block {{ formatCount(node.height ?? 0) }}.</NoticeBox
      >
      <p>
        Members whose apps do not find this computer by themselves need a fresh invite from it. Their money
        stays theirs meanwhile.
      </p>
      <div class="form-buttons row end">
        <AppButton variant="primary" @click="emit('close')">Done</AppButton>
      </div>
    </template>
  </AppDialog>
</template>
