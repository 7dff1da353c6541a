<script setup lang="ts">
import { shallowRef } from 'vue'
import type { Result } from '../../../shared/api/table.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import AppDialog from '../../components/AppDialog.vue'
import FactRow from '../../components/FactRow.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import { useQuery } from '../../composables/query.ts'
import SettingList from './SettingList.vue'

const info = useQuery(() => call('app.info', {}))
const report = shallowRef<Result<'app.selfTest'>>()

const selfTest = async () => (report.value = await call('app.selfTest', {}))
</script>

<template>
  <SettingList general />
  <AppCard title="About Sotto" description="Its cryptography has not been audited.">
    <template #actions><AppButton small :action="selfTest">Run the self-test</AppButton></template>
    <QueryResult v-slot="{ data }" :query="info">
      <dl>
        <FactRow label="Version">{{ data.version }}</FactRow>
        <FactRow label="Folder"
          ><span class="mono">{{ data.home }}</span></FactRow
        >
        <FactRow label="Configuration file"
          ><span class="mono">{{ data.configFile }}</span></FactRow
        >
      </dl>
    </QueryResult>
  </AppCard>
  <AppDialog
    v-if="report"
    :title="report.ok ? 'The self-test passed' : 'The self-test failed'"
    :description="report.runtime"
    @close="report = undefined"
  >
    <NoticeBox
      v-for="check in report.checks"
      :key="check.name"
      :tone="check.ok ? 'good' : 'bad'"
      :title="check.name"
    >
      {{ check.detail }}
    </NoticeBox>
  </AppDialog>
</template>
