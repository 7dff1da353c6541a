<script setup lang="ts">
import { computed } from 'vue'
import { groupAmount } from '../../shared/amount.ts'
import { formatDuration } from '../../shared/time.ts'
import { call } from '../api.ts'
import ChoiceField from '../components/ChoiceField.vue'
import { useQuery } from '../composables/query.ts'
import { useSession } from '../stores/session.ts'

const SPEEDS = [
  { value: 'low', label: 'Low' },
  { value: 'normal', label: 'Normal' },
  { value: 'priority', label: 'Priority' },
] as const
export type Speed = (typeof SPEEDS)[number]['value']

const speed = defineModel<Speed>({ required: true })
const session = useSession()
const fees = useQuery(async () => (await call('payment.fees', session.onNetwork)).data)

const options = computed(() =>
  SPEEDS.map((option) => {
    const fee = fees.data?.find(({ speed }) => speed === option.value)
    const hint =
      fee &&
      `≈ ${groupAmount(fee.typicalFee)} ${session.coin.ticker}\nin about ${formatDuration(fee.waitSeconds)}`
    return { ...option, hint }
  }),
)
</script>

<template>
  <ChoiceField v-model="speed" label="Fee" :options />
</template>
