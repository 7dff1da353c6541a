<script setup lang="ts">
import { computed, watchEffect } from 'vue'
import SelectField from '../components/SelectField.vue'
import { useHoldings } from '../stores/holdings.ts'

/** Shown only to a wallet with several accounts. The first is chosen unless another is. */
withDefaults(defineProps<{ label?: string; name?: string }>(), { label: 'From account', name: 'account' })
const account = defineModel<string | undefined>({ required: true })
const holdings = useHoldings()

const options = computed(() => holdings.accounts.map(({ id, name }) => ({ value: id, label: name })))
watchEffect(() => (account.value ??= options.value[0]?.value))
</script>

<template>
  <SelectField v-if="options.length > 1" v-model="account" :label :name :options />
</template>
