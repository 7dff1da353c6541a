<script setup lang="ts">
import { computed } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import FoldAway from '../../components/FoldAway.vue'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { useSync } from '../../stores/sync.ts'
import AmountField from '../../wallet/AmountField.vue'
import SpeedField from '../../wallet/SpeedField.vue'
import type { SendOptions } from './options.ts'

const PAYERS = [
  { value: 'sender', label: 'Me, on top of the amount' },
  { value: 'receiver', label: 'The recipient, out of the amount' },
] as const
const LOCKS = [
  { value: 'none', label: 'None' },
  { value: 'time', label: 'Until a date' },
  { value: 'height', label: 'Until a block' },
] as const

const options = defineModel<SendOptions>({ required: true })
const sync = useSync()

/** Says what is set, so that nothing folded away comes as a surprise. */
const summary = computed(() => {
  const { speed, feePayer, maxFee, lockBy } = options.value
  const set = [
    speed !== 'normal' && `${speed} fee`,
    feePayer === 'receiver' && 'recipient pays',
    maxFee && 'capped',
    lockBy !== 'none' && 'time-locked',
  ].filter(Boolean)
  return `Fee and time lock${set.length > 0 ? `: ${set.join(', ')}` : ''}`
})
</script>

<template>
  <FoldAway :summary>
    <SpeedField v-model="options.speed" />
    <div class="columns">
      <SelectField v-model="options.feePayer" label="Fee paid by" name="feePayer" :options="PAYERS" />
      <AmountField v-model="options.maxFee" label="Highest fee to accept" name="maxFee" optional />
    </div>
    <div class="columns">
      <SelectField
        v-model="options.lockBy"
        label="Time lock"
        :options="LOCKS"
        hint="The recipient cannot spend it sooner."
      />
      <TextField
        v-if="options.lockBy === 'time'"
        v-model="options.lockTime"
        label="Available on"
        name="lock"
        type="datetime-local"
      />
      <TextField
        v-else-if="options.lockBy === 'height'"
        v-model="options.lockHeight"
        label="Available at block"
        name="lock"
        inputmode="numeric"
        :hint="`The newest is ${formatCount(sync.height ?? 0)}.`"
      />
      <span v-else />
    </div>
  </FoldAway>
</template>
