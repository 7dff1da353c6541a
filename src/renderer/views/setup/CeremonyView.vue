<script setup lang="ts">
import { reactive, ref } from 'vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import StepList from '../../components/StepList.vue'
import CometNotice from '../network/CometNotice.vue'
import CeremonyAssemble from './CeremonyAssemble.vue'
import CeremonyRequest from './CeremonyRequest.vue'
import CeremonyStart from './CeremonyStart.vue'
import SetupPage from './SetupPage.vue'

const steps = reactive([
  { id: 'request', title: 'Each validator makes a request', done: false },
  { id: 'assemble', title: 'One of you assembles the genesis', done: false },
  { id: 'start', title: 'Everyone compares its fingerprint, and starts' },
])
const dialog = ref<'request' | 'assemble' | 'start'>()
/** Carried from one step to the next, since the names must agree. */
const networkName = ref('')

function complete(step: number, name: string) {
  steps[step]!.done = true
  networkName.value = name
}
</script>

<template>
  <SetupPage
    title="Found with several validators"
    text="No one computer runs this network: it goes on while over two thirds of the stake is online."
    back="/setup/network"
  >
    <CometNotice />
    <AppCard>
      <StepList :steps>
        <template #request>
          <div class="row spread">
            <p class="muted small">Send the file to whoever assembles. It holds no secret.</p>
            <AppButton small @click="dialog = 'request'">Make a request</AppButton>
          </div>
        </template>
        <template #assemble>
          <div class="row spread">
            <p class="muted small">The genesis is the network's first block. Send it to all.</p>
            <AppButton small @click="dialog = 'assemble'">Assemble</AppButton>
          </div>
        </template>
        <template #start>
          <div class="row spread">
            <p class="muted small">Blocks begin once enough of you have started.</p>
            <AppButton small @click="dialog = 'start'">Open a genesis</AppButton>
          </div>
        </template>
      </StepList>
    </AppCard>
    <CeremonyRequest v-if="dialog === 'request'" @saved="complete(0, $event)" @close="dialog = undefined" />
    <CeremonyAssemble
      v-if="dialog === 'assemble'"
      :network-name
      @saved="complete(1, $event)"
      @close="dialog = undefined"
    />
    <CeremonyStart v-if="dialog === 'start'" @close="dialog = undefined" />
  </SetupPage>
</template>
