<script setup lang="ts">
import { Globe, Wifi } from 'lucide-vue-next'
import { ref } from 'vue'
import { toErrorData } from '../../../shared/errors.ts'
import NoticeBox from '../../components/NoticeBox.vue'
import OptionTile from '../../components/OptionTile.vue'

const props = defineProps<{ make: (reach: 'lan' | 'anywhere') => Promise<void> }>()
const isBusy = ref(false)
const problem = ref<string>()

async function choose(reach: 'lan' | 'anywhere') {
  if (isBusy.value) return
  isBusy.value = true
  problem.value = undefined
  await props.make(reach).catch((error: unknown) => (problem.value = toErrorData(error).message))
  isBusy.value = false
}
</script>

<template>
  <div class="stack" :aria-busy="isBusy">
    <h3>Will they use it on this network, or anywhere?</h3>
    <OptionTile
      :icon="Wifi"
      title="On this network"
      text="Their computer is on the same Wi-Fi or office network as this one, and stays there."
      @click="choose('lan')"
    />
    <OptionTile
      :icon="Globe"
      title="Anywhere"
      text="They are in another house, or travel. Your computers find each other through a public directory, the DHT. Its nodes see your IP address and theirs, but nothing that you send."
      @click="choose('anywhere')"
    />
    <NoticeBox v-if="problem" tone="bad" role="alert">{{ problem }}</NoticeBox>
    <p class="muted small">
      If they need this computer to get in, Sotto turns sharing on. Whoever reaches it can read the public
      ledger, in which amounts and recipients are hidden, and never your wallet.
    </p>
    <div v-if="$slots.default" class="row"><slot /></div>
  </div>
</template>
