<script setup lang="ts">
import { ref, watch } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import type { HealthCheck } from '../../../shared/api/copies.ts'
import { formatAgo } from '../../../shared/time.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import FoldAway from '../../components/FoldAway.vue'
import QueryResult from '../../components/QueryResult.vue'
import { every, now } from '../../composables/now.ts'
import { useHealth } from '../../stores/health.ts'
import { useSession } from '../../stores/session.ts'
import BackupDialog from '../settings/BackupDialog.vue'
import AlwaysOnDialog from './AlwaysOnDialog.vue'
import CheckSign from './CheckSign.vue'
import InviteDialog from './InviteDialog.vue'
import SaveCopyDialog from './SaveCopyDialog.vue'

type Check = HealthCheck['check']

const LINES: Record<Check, { title: string; button?: string }> = {
  signing: { title: 'Signing' },
  reachable: { title: 'Reachable', button: 'Check and invite' },
  backup: { title: 'Backup', button: 'Back up' },
  copies: { title: 'Copies of the ledger', button: 'Save a copy' },
  alwaysOn: { title: 'Running day and night', button: 'Show me how' },
}

const session = useSession()
const { query } = useHealth()
const dialog = ref<Check>()
const close = () => (dialog.value = undefined)

watch([every(5), dialog], query.reload, { immediate: true })
</script>

<template>
  <AppCard v-if="query.data || query.error" title="Network health" flush>
    <QueryResult v-slot="{ data: health }" :query>
      <ActionRow
        v-for="{ check, state, summary, advice } in health.data"
        :key="check"
        :title="LINES[check].title"
      >
        <template #before><CheckSign :state /></template>
        <template #detail>
          <p class="small">{{ summary }}</p>
          <p v-if="advice && check !== 'alwaysOn'" class="muted small">{{ advice }}</p>
          <FoldAway v-if="check === 'copies' && health.copies.length > 1" summary="Each copy">
            <ul class="muted small">
              <li v-for="({ kind, height, blockTime }, index) in health.copies" :key="index">
                {{ kind === 'file' ? 'A saved file' : "A member's computer" }}: to block
                {{ formatCount(height) }}, {{ formatAgo(blockTime, now) }}
              </li>
            </ul>
          </FoldAway>
        </template>
        <AppButton v-if="check === 'backup' && !session.isOpen" small to="/settings/wallet">
          Open the wallet
        </AppButton>
        <AppButton v-else-if="LINES[check].button" small @click="dialog = check">
          {{ LINES[check].button }}
        </AppButton>
      </ActionRow>
    </QueryResult>
  </AppCard>
  <InviteDialog v-if="dialog === 'reachable'" @close="close" />
  <BackupDialog v-if="dialog === 'backup'" @close="close" />
  <SaveCopyDialog v-if="dialog === 'copies'" @close="close" />
  <AlwaysOnDialog v-if="dialog === 'alwaysOn'" @close="close" />
</template>

<style scoped>
.action-row {
  flex-wrap: nowrap;
}

ul {
  padding: 0;
  list-style: none;
}
</style>
