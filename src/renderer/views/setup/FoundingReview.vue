<script setup lang="ts">
import type { FoundingReview } from '../../../shared/api/founding-review.ts'
import FactRow from '../../components/FactRow.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import StatusBadge from '../../components/StatusBadge.vue'

defineProps<{ review: FoundingReview }>()
</script>

<template>
  <NoticeBox tone="warn" title="What the network depends on">
    <ul class="needs">
      <li v-for="need in review.dependsOn" :key="need">{{ need }}</li>
    </ul>
  </NoticeBox>
  <dl>
    <FactRow v-for="{ key, term, value, isDefault, meaning } in review.data" :key :label="term">
      <div class="term">
        <p>
          <StatusBadge v-if="isDefault">Default</StatusBadge> <strong>{{ value }}</strong>
        </p>
        <p class="muted small">{{ meaning }}</p>
      </div>
    </FactRow>
  </dl>
</template>

<style scoped>
.needs {
  display: grid;
  gap: var(--space-1);
  margin: var(--space-1) 0 0;
  padding-left: var(--space-4);
  list-style: disc;
}

.term {
  min-width: 0;
}
</style>
