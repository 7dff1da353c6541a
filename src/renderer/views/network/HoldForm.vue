<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import type { Hold } from '../../../shared/api/signer.ts'
import { formatAgo, formatDateTime } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppForm from '../../components/AppForm.vue'
import CheckField from '../../components/CheckField.vue'
import FactRow from '../../components/FactRow.vue'
import FoldAway from '../../components/FoldAway.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { now } from '../../composables/now.ts'
import type { Task } from '../../composables/task.ts'
import { useSigners } from '../../stores/signers.ts'
import { HOLD_WORDS } from './hold-words.ts'

/** Shows what a held signer knows, and takes its operator's word. */
const props = defineProps<{ network: string; hold: Hold; clockWarning: string | null; task: Task }>()
const emit = defineEmits<{ close: []; load: [] }>()

const signers = useSigners()
const hasWord = ref(false)
const words = computed(() => HOLD_WORDS[props.hold.reason])
const lacksBlocks = computed(() => props.hold.laterHeight !== null && props.hold.reason !== 'forked')
const mayStandBy = computed(() => !['standby', 'forked', 'clock'].includes(props.hold.reason))

// A tick answers only the question that stood beside it.
watch([() => props.hold.reason, lacksBlocks], () => (hasWord.value = false))

async function resume() {
  const word = {
    network: props.network,
    confirm: true,
    reason: props.hold.reason,
    abandon: lacksBlocks.value,
  }
  await props.task.run((task) => call('network.recover', { ...word, task })).finally(signers.reload)
}

async function standBy() {
  await call('node.standBy', { network: props.network })
  await signers.reload()
  emit('close')
}
</script>

<template>
  <AppForm
    :submit="lacksBlocks ? 'Sign without them' : 'Start signing'"
    :variant="lacksBlocks || hold.reason === 'forked' ? 'danger' : 'primary'"
    :disabled="!hasWord"
    :action="resume"
  >
    <p>{{ hold.message }}</p>
    <dl>
      <FactRow :label="`Last block here: ${formatCount(hold.height)}`">
        {{ formatDateTime(hold.blockTime) }} ({{ formatAgo(hold.blockTime, now) }})
      </FactRow>
      <FactRow label="Members connected">{{ formatCount(hold.members) }}</FactRow>
    </dl>
    <NoticeBox v-if="clockWarning" tone="warn">{{ clockWarning }}</NoticeBox>
    <template v-if="lacksBlocks">
      <NoticeBox>
        Ask a member who keeps a full copy to open Sotto. The missing blocks then arrive by themselves. Or
        load a file that one of them has saved.
      </NoticeBox>
      <FoldAway summary="Nobody has those blocks">
        <CheckField
          v-model="hasWord"
          label="Give up those blocks, and the payments in them"
          :hint="HOLD_WORDS.forked.risk"
        />
      </FoldAway>
    </template>
    <template v-else>
      <p v-if="hold.reason === 'clock'" class="muted small">
        If the date is wrong, correct it in this computer's settings. Sotto then carries on by itself.
      </p>
      <p v-else-if="hold.reason !== 'forked'" class="muted small">
        Was the network running after that time? Then first ask members to open Sotto.
        <template v-if="hold.reason === 'recovered'">
          Their apps find this computer once you share the network as before, under Network, This computer.
        </template>
      </p>
      <CheckField v-model="hasWord" :label="words.word" :hint="words.risk" />
    </template>
    <TaskProgress :task label="Starting" />
    <template #buttons="{ busy }">
      <AppButton v-if="mayStandBy" variant="quiet" :disabled="busy" :action="standBy">
        Another computer signs
      </AppButton>
      <AppButton :disabled="busy" @click="emit('close')">Not now</AppButton>
      <AppButton v-if="lacksBlocks || hold.reason === 'recovered'" :disabled="busy" @click="emit('load')"
        >Load a copy</AppButton
      >
    </template>
  </AppForm>
</template>
