<script setup lang="ts">
import FoldAway from '../../components/FoldAway.vue'
import TextField from '../../components/TextField.vue'
import { PERIODS, type Founding } from './founding.ts'

const form = defineModel<Founding>({ required: true })
</script>

<template>
  <TextField v-model="form.name" label="Network name" name="name" maxlength="64" />
  <div class="columns">
    <TextField
      v-model="form.supply"
      label="Supply"
      name="supply"
      inputmode="decimal"
      hint="All of it goes to your wallet."
    />
    <TextField
      v-model="form.ticker"
      label="Ticker"
      name="ticker"
      hint="The coin's short name, such as COOP."
      optional
    />
  </div>
  <FoldAway summary="Rules of the network">
    <p class="muted small">
      Leave a field blank for its default. Write a period as 10 min, 6 hours or 21 days.
    </p>
    <div class="pairs">
      <TextField v-model="form.decimals" label="Decimals" name="decimals" inputmode="numeric" />
      <TextField v-model="form.issuance" label="New coins for stakers" name="issuance" suffix="% a year" />
      <TextField v-model="form.minimumFeeRate" label="Minimum fee" name="minimumFeeRate" suffix="per kB" />
      <TextField v-model="form.minimumStake" label="Minimum stake" name="minimumStake" />
      <TextField v-for="period in PERIODS" :key="period.name" v-model="form[period.name]" v-bind="period" />
    </div>
  </FoldAway>
</template>

<style scoped>
.pairs {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: var(--space-4);
}
</style>
