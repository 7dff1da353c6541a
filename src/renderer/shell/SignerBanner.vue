<script setup lang="ts">
import AppButton from '../components/AppButton.vue'
import { useLasting } from '../composables/lasting.ts'
import { useSession } from '../stores/session.ts'
import { useSigners } from '../stores/signers.ts'
import { useToasts } from '../stores/toasts.ts'
import { HOLD_WORDS } from '../views/network/hold-words.ts'
import RecoverDialog from '../views/network/RecoverDialog.vue'
import AppBanner from './AppBanner.vue'

const session = useSession()
const signers = useSigners()
const toasts = useToasts()

const mayBeLost = useLasting(
  () => !!signers.founding.data?.canRecover && !signers.founding.data.isSignedElsewhere,
)
const about = (name: string, headline: string) =>
  session.networks.length > 1 ? `${name}: ${headline}` : headline

async function checkClock(network: string) {
  await signers.reload()
  if (signers.nodeOf(network)?.clockWarning)
    toasts.warn("The clocks still differ. Set this computer's in its system settings.")
}
</script>

<template>
  <template v-for="{ network, hold, clockWarning } in signers.troubled" :key="network.id">
    <AppBanner
      v-if="hold"
      :tone="hold.reason === 'standby' ? 'info' : hold.reason === 'forked' ? 'bad' : 'warn'"
      :headline="about(network.name, HOLD_WORDS[hold.reason].headline)"
    >
      {{ hold.message }}
      <template #actions>
        <AppButton small @click="signers.recovering = network.id">{{
          HOLD_WORDS[hold.reason].remedy
        }}</AppButton>
      </template>
    </AppBanner>
    <AppBanner v-else tone="warn" :headline="about(network.name, `This computer's clock may be wrong`)">
      {{ clockWarning }}
      <template #actions
        ><AppButton small :action="() => checkClock(network.id)">Check again</AppButton></template
      >
    </AppBanner>
  </template>
  <AppBanner v-if="mayBeLost" tone="info" headline="You run this network, and nobody seems to sign for it">
    If the computer that ran it is only off, switch it on. If it is lost for good, this one can take its
    place.
    <template #actions>
      <AppButton small @click="signers.recovering = session.network?.id">Recover this network</AppButton>
    </template>
  </AppBanner>
  <RecoverDialog
    v-if="signers.recovering"
    :network="signers.recovering"
    @close="signers.recovering = undefined"
  />
</template>
