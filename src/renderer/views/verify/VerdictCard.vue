<script setup lang="ts">
import { ShieldCheck, ShieldX } from 'lucide-vue-next'
import { computed } from 'vue'
import type { Verdict } from '../../../shared/api/proofs.ts'
import { readableFact } from '../../../shared/facts.ts'
import AppCard from '../../components/AppCard.vue'
import FactRow from '../../components/FactRow.vue'
import IconTile from '../../components/IconTile.vue'
import NoticeBox from '../../components/NoticeBox.vue'

const LOOKS_LIKE_ID = /^[a-z0-9-]{32,}$/i

const props = defineProps<{ name: string; verdict: Verdict }>()

const sections = computed(() =>
  [
    { title: 'It proves', lines: props.verdict.proves },
    { title: 'It does not prove', lines: props.verdict.doesNotProve },
    { title: 'It rests on', lines: props.verdict.restsOn },
  ].filter(({ lines }) => lines.length > 0),
)
</script>

<template>
  <AppCard>
    <div class="heading row">
      <IconTile :icon="verdict.valid ? ShieldCheck : ShieldX" :tone="verdict.valid ? 'good' : 'bad'" large />
      <div>
        <h2>{{ verdict.valid ? 'This proof holds' : 'This proof is false' }}</h2>
        <p class="muted small truncate">{{ verdict.kind }} · {{ name }}</p>
      </div>
    </div>
    <NoticeBox v-if="verdict.reason" tone="bad">{{ verdict.reason }}</NoticeBox>
    <div v-for="{ title, lines } in sections" :key="title">
      <h3>{{ title }}</h3>
      <ul class="bullets">
        <li v-for="line in lines" :key="line">{{ line }}</li>
      </ul>
    </div>
    <dl v-if="verdict.facts.length > 0 || verdict.verdicts" class="small">
      <FactRow v-for="(fact, index) in verdict.facts.map(readableFact)" :key="index" :label="fact.label">
        <bdi class="value" :class="{ mono: LOOKS_LIKE_ID.test(fact.value) }">{{ fact.value }}</bdi>
      </FactRow>
      <FactRow
        v-for="(each, index) in verdict.verdicts"
        :key="index"
        :label="`Block ${index + 1} of the file`"
        >{{ each }}</FactRow
      >
    </dl>
  </AppCard>
</template>

<style scoped>
.heading {
  gap: var(--space-3);
}

.value {
  white-space: pre-wrap;
}
</style>
