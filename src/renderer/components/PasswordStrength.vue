<script setup lang="ts">
import type { ZxcvbnFactory } from '@zxcvbn-ts/core'
import { computed, onMounted, shallowRef } from 'vue'
import type { Tone } from '../tone.ts'

/** The estimate's cost grows fast with length, and the first characters already settle it. */
const MAX_RATED = 48
const RATINGS: { tone: Tone; text: string }[] = [
  { tone: 'bad', text: 'Very weak: among the first that a thief would try.' },
  { tone: 'bad', text: 'Weak: try four or five unrelated words.' },
  { tone: 'warn', text: 'Fair: one more word would help a lot.' },
  { tone: 'good', text: 'Good.' },
  { tone: 'good', text: 'Strong.' },
]

const props = defineProps<{ password: string }>()
const estimator = shallowRef<ZxcvbnFactory>()

// The word lists are larger than the rest of the interface, so they load only here.
onMounted(async () => {
  const [core, common] = await Promise.all([import('@zxcvbn-ts/core'), import('@zxcvbn-ts/language-common')])
  estimator.value = new core.ZxcvbnFactory({ dictionary: common.dictionary, graphs: common.adjacencyGraphs })
})

const score = computed(() =>
  props.password ? estimator.value?.check(props.password.slice(0, MAX_RATED), ['sotto']).score : undefined,
)
const rating = computed(() => (score.value === undefined ? undefined : RATINGS[score.value]))
</script>

<template>
  <div class="strength row" :data-tone="rating?.tone ?? 'neutral'">
    <span v-for="step in 4" :key="step" class="step" :class="{ lit: rating && step <= (score || 1) }" />
    <p aria-live="polite">{{ rating?.text ?? 'A few unrelated words make a strong password.' }}</p>
  </div>
</template>

<style scoped>
.strength {
  gap: 3px;
  color: var(--tone);
  font-size: var(--text-xs);
}

.step {
  flex: none;
  width: 22px;
  height: 4px;
  border-radius: 2px;
  background: var(--line);
}

.lit {
  background: var(--tone);
}

p {
  margin-left: 6px;
}
</style>
