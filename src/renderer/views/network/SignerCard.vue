<script setup lang="ts">
import { computed, ref } from 'vue'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import FormDialog from '../../components/FormDialog.vue'
import { useSession } from '../../stores/session.ts'
import { useSigners } from '../../stores/signers.ts'

const session = useSession()
const signers = useSigners()
const isStopping = ref(false)

const signs = computed(() => signers.nodeOf(session.network?.id)?.signing)
const standsBy = computed(() => signers.nodeOf(session.network?.id)?.hold?.reason === 'standby')

async function standBy() {
  await call('node.standBy', session.onNetwork)
  await signers.reload()
}
</script>

<template>
  <AppCard v-if="signs || standsBy || signers.founding.data?.canRecover" class="narrow" flush>
    <ActionRow
      v-if="signs"
      title="Move to another computer"
      text="Stop signing here first, so that two computers never sign at once."
    >
      <AppButton small @click="isStopping = true">Stop signing here</AppButton>
    </ActionRow>
    <ActionRow
      v-else-if="standsBy"
      title="Standing by"
      text="This computer keeps the signing key, and signs nothing."
    >
      <AppButton small @click="signers.recovering = session.network?.id">Resume signing</AppButton>
    </ActionRow>
    <ActionRow
      v-else
      title="Your wallet can run this network"
      text="If the computer that ran it is lost, this one can take its place."
    >
      <AppButton small @click="signers.recovering = session.network?.id">Recover this network</AppButton>
    </ActionRow>
    <ActionRow
      v-if="signs && session.network?.engine === 'embedded'"
      title="Pass it to a new treasurer"
      text="Someone else signs from then on, with their own computer and wallet."
    >
      <AppButton small to="/network/signer">See the steps</AppButton>
    </ActionRow>
  </AppCard>
  <FormDialog
    v-if="isStopping"
    title="Stop signing here?"
    submit="Stop signing"
    :action="standBy"
    @close="isStopping = false"
  >
    <p>
      Payments wait until another computer takes over, or you resume here. This one goes on serving the
      ledger, and its wallets still open.
    </p>
    <p class="muted small">
      On the new computer, restore your wallet, join with an invite from this one, and choose "Recover this
      network". Or quit Sotto, copy its folder over, and choose "Resume signing" there.
    </p>
  </FormDialog>
</template>
