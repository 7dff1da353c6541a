<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import type { Result } from '../../../shared/api/table.ts'
import { formatDateTime } from '../../../shared/time.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import FactRow from '../../components/FactRow.vue'
import FileField from '../../components/FileField.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import ShortText from '../../components/ShortText.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { inspectLedger, loadLedger } from '../network/ledger-file.ts'
import SetupPage from './SetupPage.vue'
import { useFinish } from './finish.ts'

const finish = useFinish()
const task = useTask()
const files = ref<File[]>([])
const checked = shallowRef<Result<'network.inspectCopy'>>()

const check = async () => (checked.value = await inspectLedger(files.value[0]))
const join = async () =>
  finish.withNetwork(await task.run((task) => loadLedger(files.value[0], { join: true, task })))
</script>

<template>
  <SetupPage
    v-if="!checked"
    title="Open a saved ledger"
    text="A member can save one under Network, This computer. With it you can join, or bring back a network that you founded."
    back="/overview"
  >
    <AppCard>
      <AppForm :action="check" submit="Check file">
        <FileField v-model="files" label="Saved ledger" unread />
      </AppForm>
    </AppCard>
  </SetupPage>
  <SetupPage v-else step="The ledger of" :title="checked.name" back="/overview" reading>
    <AppCard>
      <AppForm :action="join" :submit="checked.known ? 'Load file' : 'Join from this file'">
        <dl>
          <FactRow label="Coin">{{ checked.ticker }}</FactRow>
          <FactRow label="Ends at">
            Block {{ formatCount(checked.height) }}, of {{ formatDateTime(checked.blockTime) }}
          </FactRow>
          <FactRow label="Genesis fingerprint">
            <ShortText :text="checked.fingerprint" what="fingerprint" />
          </FactRow>
        </dl>
        <NoticeBox v-if="!checked.known">
          Anyone can give a network this name. Join only if the file comes from someone you trust, and they
          see the same fingerprint under Network, Status, Details.
        </NoticeBox>
        <TaskProgress :task label="Checking every block" />
        <template #buttons="{ busy }">
          <AppButton :disabled="busy" @click="checked = undefined">Use another file</AppButton>
        </template>
      </AppForm>
    </AppCard>
  </SetupPage>
</template>
