<script setup lang="ts">
import { computed } from 'vue'
import { formatCount } from '../../shared/amount.ts'
import { describeSync } from '../../shared/sync-words.ts'
import { now } from '../composables/now.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import { useSync } from '../stores/sync.ts'

const session = useSession()
const sync = useSync()
const holdings = useHoldings()

const line = computed(() => {
  if (!session.connected)
    return { tone: 'bad', text: 'Not connected to Sotto · what you see may be out of date' }
  if (session.lists.data && !session.network) return { tone: 'neutral', text: 'No network yet' }
  if (!sync.status) return { tone: 'neutral', text: 'Starting' }
  const { tone, brief } = describeSync(sync.status, now.value)
  return { tone, text: brief }
})

const asides = computed(() => {
  if (!session.connected) return []
  const { scan } = holdings
  const audited = sync.status?.auditedHeight ?? null
  return [
    scan && scan.scanned < scan.total && `Scanning ${Math.floor((100 * scan.scanned) / scan.total)}%`,
    audited !== null && `Audited to block ${formatCount(audited)}`,
    session.isOpen && session.wallet?.watchOnly && 'Watch-only',
    session.network?.demo && 'Demo',
  ].filter((aside) => typeof aside === 'string')
})
</script>

<template>
  <footer class="strip row figures" :data-tone="line.tone">
    <span class="dot" />
    <p class="grow truncate" :title="line.text">{{ line.text }}</p>
    <p v-for="aside in asides" :key="aside" class="aside">{{ aside }}</p>
  </footer>
</template>

<style scoped>
.strip {
  flex: none;
  height: 30px;
  padding: 0 var(--space-4) 0 var(--space-5);
  border-top: 1px solid var(--line);
  background: var(--sidebar);
  color: var(--text-muted);
  font-size: var(--text-xs);
}

.strip:is([data-tone='warn'], [data-tone='bad']) {
  background: var(--tone-soft);
  color: var(--tone);
  font-weight: 550;
}

.dot {
  flex: none;
  width: 8px;
  height: 8px;
  border-radius: 50%;
  background: var(--tone);
}

.aside {
  flex: none;
  padding-left: var(--space-2);
  border-left: 1px solid var(--line);
}
</style>
