<script setup lang="ts">
import { groupAmount } from '../../../shared/amount.ts'
import type { Validator } from '../../../shared/api/staking.ts'
import AppButton from '../../components/AppButton.vue'
import DataTable from '../../components/DataTable.vue'
import { formatPercent, shorten } from '../../format.ts'
import CommissionRise from './CommissionRise.vue'
import ValidatorStatus from './ValidatorStatus.vue'

/** With a listener for `stake`, each validator that takes stake has a button. */
const props = defineProps<{ validators: Validator[]; onStake?: (validator: Validator) => void }>()

const columns = [
  'Validator',
  '>Share',
  '>Commission',
  '>Uptime',
  '>Yearly return',
  ...(props.onStake ? ['(Actions)'] : []),
]
const percent = (value: string | null) => (value === null ? '–' : formatPercent(Number(value)))
</script>

<template>
  <DataTable label="List of validators" :columns>
    <tr v-for="validator in validators" :key="validator.id">
      <td class="name">
        <p class="truncate" :title="validator.name">
          <strong>{{ validator.name }}</strong>
        </p>
        <p class="row small">
          <ValidatorStatus :status="validator.status" />
          <span v-if="validator.own" class="muted">Yours</span>
          <span v-else class="mono muted truncate" :title="validator.id">{{ shorten(validator.id, 4) }}</span>
        </p>
      </td>
      <td class="number" :title="`${groupAmount(validator.stake)} staked`">{{ percent(validator.share) }}</td>
      <td class="number">
        <p>{{ percent(validator.commission) }}</p>
        <CommissionRise v-if="validator.commissionRise" :rise="validator.commissionRise" />
      </td>
      <td class="number">{{ percent(validator.uptime) }}</td>
      <td class="number">
        {{ validator.yearlyReturn === null ? '' : '≈ ' }}{{ percent(validator.yearlyReturn) }}
      </td>
      <td v-if="onStake" class="fit number">
        <AppButton
          v-if="validator.status === 'active' || validator.status === 'waiting'"
          small
          :aria-label="`Stake with ${validator.name}`"
          @click="onStake(validator)"
        >
          Stake
        </AppButton>
      </td>
    </tr>
  </DataTable>
</template>
