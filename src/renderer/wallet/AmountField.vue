<script setup lang="ts">
import type { AssetLabel } from '../../shared/api/fields.ts'
import TextField from '../components/TextField.vue'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'

/** With `allLabel`, it offers the whole of what there is in place of a figure. */
withDefaults(defineProps<{ label?: string; name?: string; asset?: AssetLabel; allLabel?: string }>(), {
  label: 'Amount',
  name: 'amount',
})
const amount = defineModel<string>({ required: true })
const all = defineModel<boolean>('all')
const session = useSession()
const holdings = useHoldings()
</script>

<template>
  <TextField
    :model-value="all ? '' : amount"
    :label
    :name
    :suffix="holdings.tickerOf(asset ?? session.coin)"
    :placeholder="all ? 'All of it' : undefined"
    :disabled="all"
    inputmode="decimal"
    @update:model-value="amount = $event"
  >
    <template v-if="allLabel" #beside>
      <label class="all row small"><input v-model="all" type="checkbox" />{{ allLabel }}</label>
    </template>
  </TextField>
</template>

<style scoped>
.all {
  flex: none;
  gap: 6px;
  padding-left: var(--space-1);
}
</style>
