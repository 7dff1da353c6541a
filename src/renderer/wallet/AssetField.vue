<script setup lang="ts">
import { computed } from 'vue'
import SelectField from '../components/SelectField.vue'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'

/** Shown only to a wallet that holds a token. No value means the network's coin. */
const asset = defineModel<string | undefined>({ required: true })
const session = useSession()
const holdings = useHoldings()

const options = computed(() => [
  { value: undefined, label: session.coin.ticker },
  ...holdings.tokens.map(({ asset, unasked }) => ({
    value: asset.id,
    label: `${holdings.tickerOf(asset)} · ${asset.name}${unasked ? ' (unasked)' : ''}`,
  })),
])
</script>

<template>
  <SelectField v-if="options.length > 1" v-model="asset" label="Asset" name="asset" :options />
</template>
