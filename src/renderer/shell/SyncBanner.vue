<script setup lang="ts">
import { computed } from 'vue'
import type { SyncCause } from '../../shared/api/trust.ts'
import { CAUSES, withoutHeadline } from '../../shared/sync-words.ts'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import { useLasting } from '../composables/lasting.ts'
import { useSession } from '../stores/session.ts'
import { useSigners } from '../stores/signers.ts'
import { useSync } from '../stores/sync.ts'
import { useToasts } from '../stores/toasts.ts'
import AppBanner from './AppBanner.vue'

const INVITE = { to: '/setup/join', label: 'Paste an invite' }
/** Where the remedy is. For any other cause there is only asking again. */
const REMEDIES: Partial<Record<SyncCause, { to: string; label: string }>> = {
  providers: { to: '/network/providers', label: 'See providers' },
  update: { to: '/settings', label: 'See your version' },
  validatorsChanged: INVITE,
  disputed: INVITE,
}

const session = useSession()
const signers = useSigners()
const sync = useSync()
const toasts = useToasts()

/** On a signer that is held, the hold's own banner says why no blocks come. */
const isExplained = computed(() => {
  const hold = signers.nodeOf(session.network?.id)?.hold
  return sync.status?.cause === 'stopped' && !!hold && hold.reason !== 'standby'
})
// A restart of the network's computer, or waking from sleep, is over before it is worth a banner.
const isLasting = useLasting(() => session.connected && !!sync.status?.cause && !isExplained.value)
const shown = computed(() => {
  const { status } = sync
  return isLasting.value && status?.cause
    ? { ...status, cause: status.cause, remedy: REMEDIES[status.cause] }
    : undefined
})

async function askAgain() {
  const before = sync.status?.cause
  const { onNetwork } = session
  const status = await call('network.sync', onNetwork).catch(() => call('network.status', onNetwork))
  if (status.cause === before) toasts.warn('No change yet. Sotto keeps trying by itself.')
}

async function carryOn(network: string, offer: string) {
  await call('network.renewTrust', { network, offer })
  toasts.done('You are up to date again.')
}
</script>

<template>
  <AppBanner
    v-if="shown"
    :tone="shown.cause === 'disputed' ? 'bad' : 'warn'"
    :headline="CAUSES[shown.cause]"
    :details="shown.detail"
    :unabridged="!!shown.offer"
  >
    {{ shown.offer?.statement ?? withoutHeadline(shown.reason ?? '', shown.cause) }}
    <template #actions>
      <AppButton
        v-if="shown.offer"
        small
        variant="primary"
        :action="() => carryOn(shown!.network, shown!.offer!.id)"
      >
        Carry on
      </AppButton>
      <AppButton v-else-if="shown.remedy" small :to="shown.remedy.to">{{ shown.remedy.label }}</AppButton>
      <AppButton v-else small :action="askAgain">Try again</AppButton>
    </template>
  </AppBanner>
</template>
