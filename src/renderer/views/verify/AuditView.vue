<script setup lang="ts">
import { computed } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import { call } from '../../api.ts'
import AmountText from '../../components/AmountText.vue'
import AppCard from '../../components/AppCard.vue'
import FactRow from '../../components/FactRow.vue'
import ProgressBar from '../../components/ProgressBar.vue'
import QueryResult from '../../components/QueryResult.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import SwitchField from '../../components/SwitchField.vue'
import { useQuery } from '../../composables/query.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'

const session = useSession()
const sync = useSync()

const audited = computed(() => sync.status?.auditedHeight ?? undefined)
const supply = useQuery(() => call('network.supply', session.onNetwork), {
  refresh: () => `${sync.height} ${audited.value}`,
})

async function setAudit(enabled: boolean) {
  await call('network.setAudit', { ...session.onNetwork, enabled })
  await session.lists.reload()
}
</script>

<template>
  <AppCard class="narrow">
    <SwitchField
      label="Audit this network"
      hint="This computer fetches every block and works it out again. If the validators ever sign a wrong result, it raises an alarm and writes a proof that stops every member's wallet."
      :on="session.network?.audit ?? false"
      @change="setAudit"
    />
    <div v-if="audited !== undefined" class="stack tight">
      <p class="figures">
        <strong>Audited to block {{ formatCount(audited) }}</strong>
        <span class="muted"> of {{ formatCount(Math.max(audited, sync.height ?? 0)) }}</span>
      </p>
      <ProgressBar label="Audit" :fraction="audited / (sync.height || 1)" />
    </div>
  </AppCard>
  <AppCard class="narrow" title="Supply">
    <template v-if="supply.data" #actions>
      <StatusBadge :tone="supply.data.audited ? 'good' : 'neutral'">
        {{ supply.data.audited ? 'Worked out by this computer' : "On the validators' word" }}
      </StatusBadge>
    </template>
    <QueryResult v-slot="{ data }" :query="supply">
      <div v-for="{ asset, total, parts } in data.data" :key="asset.id">
        <h3 class="well row spread wrap">
          <span class="truncate">{{ asset.name }}</span><AssetAmount :amount="total" :asset />
        </h3>
        <dl class="parts small">
          <FactRow v-for="part in parts" :key="part.label" :label="part.label"
            ><AmountText :amount="part.amount"
          /></FactRow>
        </dl>
      </div>
    </QueryResult>
  </AppCard>
</template>

<style scoped>
.parts {
  padding: 0 var(--space-3);
}
</style>
