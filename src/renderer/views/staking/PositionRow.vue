<script setup lang="ts">
import type { Position, Validator } from '../../../shared/api/staking.ts'
import { formatDate, formatDateTime, formatDuration } from '../../../shared/time.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import { now } from '../../composables/now.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import CommissionRise from './CommissionRise.vue'
import ValidatorStatus from './ValidatorStatus.vue'

defineProps<{ position: Position; validator?: Validator }>()
const emit = defineEmits<{ unstake: [] }>()

function progressOf({ matured, availableAt }: Position['unbonding'][number]): string {
  if (matured) return 'Ready to withdraw'
  if (!availableAt) return 'Unbonding starts with the next epoch'
  const seconds = (Date.parse(availableAt) - now.value) / 1000
  if (seconds <= 0) return 'Available with the next block'
  return `Available on ${formatDateTime(availableAt)}, in ${formatDuration(seconds)}`
}
</script>

<template>
  <ActionRow :title="position.validatorName" :text="`Since ${formatDate(position.since)}`">
    <template #badges>
      <ValidatorStatus v-if="validator && validator.status !== 'active'" :status="validator.status" />
    </template>
    <template v-if="validator?.commissionRise" #detail>
      <CommissionRise :rise="validator.commissionRise">Commission of </CommissionRise>
    </template>
    <template v-if="position.unbonding.length > 0" #below>
      <p v-for="(part, index) in position.unbonding" :key="index" class="well row spread wrap small">
        <span>{{ progressOf(part) }}</span>
        <AssetAmount :amount="part.amount" />
      </p>
    </template>
    <div class="worth">
      <strong><AssetAmount :amount="position.staked" /></strong>
      <p class="earned small">
        <span class="muted">Earned </span><AssetAmount :amount="position.earned" signed />
      </p>
    </div>
    <AppButton v-if="position.staked !== '0'" small @click="emit('unstake')">Unstake</AppButton>
  </ActionRow>
</template>

<style scoped>
.worth {
  padding-right: var(--space-2);
  text-align: right;
}
</style>
