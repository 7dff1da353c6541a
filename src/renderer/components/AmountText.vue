<script setup lang="ts">
import { computed } from 'vue'
import { groupAmount } from '../../shared/amount.ts'

/** Shows every digit of an API amount. `signed` marks money coming in with a plus and a colour. */
const props = defineProps<{ amount: string; ticker?: string; signed?: boolean }>()

const incoming = computed(() => props.signed && !props.amount.startsWith('-') && props.amount !== '0')
const parts = computed(() => {
  const [whole = '', fraction] = groupAmount(props.amount).replace('-', '−').split('.')
  return { whole: `${incoming.value ? '+' : ''}${whole}`, fraction: fraction ? `.${fraction}` : '' }
})
</script>

<template>
  <span class="amount" :class="{ incoming }">
    <span class="digits"
      >{{ parts.whole }}<span class="fraction">{{ parts.fraction }}</span></span
    >
    <span v-if="ticker" class="ticker">{{ ` ${ticker}` }}</span>
  </span>
</template>

<style scoped>
.amount {
  font-variant-numeric: tabular-nums;
}

.digits {
  white-space: nowrap;
}

.incoming {
  color: var(--good);
}

.fraction {
  font-size: var(--amount-minor, 1em);
}

.ticker {
  color: var(--text-muted);
  font-size: var(--amount-minor, 0.88em);
  font-weight: 500;
  overflow-wrap: normal;
}
</style>
