<script setup lang="ts">
import { Download, OctagonAlert } from 'lucide-vue-next'
import { computed, reactive, watch } from 'vue'
import { formatCount } from '../../shared/amount.ts'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import AppDialog from '../components/AppDialog.vue'
import NoticeBox from '../components/NoticeBox.vue'
import { saveFile } from '../files.ts'
import { useSync } from '../stores/sync.ts'

const TITLES = {
  fraud: 'Fraud is proven',
  fork: 'Two conflicting blocks were signed',
  withheld: 'A block is being withheld',
}

const sync = useSync()
const read = reactive(new Set<string>())

const alarms = computed(() =>
  sync.alarms
    .filter(({ canAccept }) => !canAccept)
    .map((alarm) => ({
      ...alarm,
      title: TITLES[alarm.kind],
      key: `${alarm.network.id} ${alarm.kind} ${alarm.height}`,
    })),
)
const unread = computed(() => alarms.value.find(({ key }) => !read.has(key)))

// The window may be hidden in the tray, and this is not subject to the notification setting.
const notified = new Set<string>()
watch(unread, (alarm) => {
  if (!alarm || notified.has(alarm.key)) return
  notified.add(alarm.key)
  void window.sotto.notify({
    title: alarm.title,
    body: `Open Sotto before you use ${alarm.network.name} again.`,
  })
})

const saveEvidence = async (network: string) => saveFile(await call('network.evidence', { network }))
</script>

<template>
  <div v-for="alarm in alarms" :key="alarm.key" class="alarm row" role="alert">
    <OctagonAlert :size="20" />
    <p class="grow">
      <strong>{{ alarm.title }}</strong> on {{ alarm.network.name }}, at block
      {{ formatCount(alarm.height) }}.
      {{ alarm.halted ? 'Payments are stopped.' : '' }}
    </p>
    <AppButton small @click="read.delete(alarm.key)">What this means</AppButton>
  </div>
  <AppDialog
    v-if="unread"
    :title="unread.title"
    :description="unread.network.name"
    @close="read.add(unread.key)"
  >
    <NoticeBox tone="bad">{{ unread.message }}</NoticeBox>
    <ul class="bullets">
      <li>Do not accept payments on this network until this is explained.</li>
      <li v-if="unread.hasEvidence">Anyone can check the evidence for themselves, under Verify.</li>
      <li>Your keys are safe, and your history stays readable.</li>
    </ul>
    <div class="form-buttons row end">
      <AppButton @click="read.add(unread.key)">I understand</AppButton>
      <AppButton
        v-if="unread.hasEvidence"
        variant="primary"
        :icon="Download"
        :action="() => saveEvidence(unread!.network.id)"
      >
        Save the evidence
      </AppButton>
    </div>
  </AppDialog>
</template>

<style scoped>
.alarm {
  flex: none;
  gap: var(--space-3);
  padding: var(--space-2) var(--space-4);
  background: var(--alarm);
  color: var(--on-alarm);
}

.alarm :focus-visible {
  outline-color: var(--on-alarm);
}
</style>
