<script setup lang="ts">
import AppCard from '../../components/AppCard.vue'
import QueryResult from '../../components/QueryResult.vue'
import { useSettings } from '../../stores/settings.ts'
import { GENERAL } from './labels.ts'
import SettingRow from './SettingRow.vue'

defineProps<{ general?: boolean }>()
const settings = useSettings()
</script>

<template>
  <AppCard flush>
    <QueryResult v-slot="{ data }" :query="settings.query">
      <SettingRow
        v-for="setting in data.filter(({ key }) => GENERAL.includes(key) === general)"
        :key="setting.key"
        :setting
      />
    </QueryResult>
  </AppCard>
</template>
