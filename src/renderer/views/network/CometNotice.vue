<script setup lang="ts">
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { useQuery } from '../../composables/query.ts'

const found = useQuery(() => call('cometbft.find', {}))
</script>

<template>
  <NoticeBox v-if="found.data?.path && !found.data.advice" tone="good"
    >CometBFT {{ found.data.version }} is installed.</NoticeBox
  >
  <NoticeBox v-else-if="found.data || found.error" tone="warn" title="This needs the CometBFT program">
    {{ found.data?.advice ?? found.error?.message }}
    <template #action><AppButton small :action="found.reload">Look again</AppButton></template>
  </NoticeBox>
</template>
