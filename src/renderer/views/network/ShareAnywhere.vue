<script setup lang="ts">
import { ref } from 'vue'
import type { NodeStatus } from '../../../shared/api/networks.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import FactRow from '../../components/FactRow.vue'
import FoldAway from '../../components/FoldAway.vue'
import FormDialog from '../../components/FormDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import ShortText from '../../components/ShortText.vue'
import SwitchField from '../../components/SwitchField.vue'
import { useSession } from '../../stores/session.ts'
import ShareCheck from './ShareCheck.vue'

const props = defineProps<{ node: NodeStatus }>()
const emit = defineEmits<{ changed: [] }>()
const session = useSession()
const isAsking = ref(false)
/** Each click makes a new check. */
const checks = ref(0)

async function toggle() {
  await call('node.share', { ...session.onNetwork, enabled: true, anywhere: !props.node.anywhere })
  checks.value = 0
  emit('changed')
}
</script>

<template>
  <SwitchField
    label="Share it anywhere"
    hint="Lets members in other places find this computer, even after its address changes."
    :on="node.anywhere"
    :disabled="!node.gatewayKey"
    @change="isAsking = true"
  />
  <ShareCheck v-if="checks > 0" :key="checks" />
  <NoticeBox v-else-if="node.dhtProblem" tone="bad">{{ node.dhtProblem }}</NoticeBox>
  <div v-if="node.anywhere || node.sharedAt.length > 0" class="row">
    <AppButton small @click="checks++">Check that it can be reached</AppButton>
  </div>
  <FoldAway v-if="node.gatewayKey" summary="If you need a relay">
    <p class="muted small">
      A relay is a small server that joins two computers whose routers keep them apart. It cannot read what it
      carries. Give its owner this key, and enter the address that they give you under
      <RouterLink to="/settings">Settings</RouterLink>, as “Relay”.
    </p>
    <dl>
      <FactRow label="Gateway key"><ShortText :text="node.gatewayKey" what="gateway key" /></FactRow>
      <FactRow v-if="node.dhtAddress" label="Address on the DHT">
        <ShortText :text="node.dhtAddress" what="address on the DHT" />
      </FactRow>
    </dl>
  </FoldAway>
  <FormDialog
    v-if="isAsking"
    :title="node.anywhere ? 'Stop sharing it anywhere?' : 'Share this network anywhere?'"
    :submit="node.anywhere ? 'Stop sharing' : 'Share anywhere'"
    :action="toggle"
    @close="isAsking = false"
  >
    <p v-if="node.anywhere">
      Members in other places will not reach this computer until you turn this on again.
      {{ session.network?.founder ? 'Their payments cannot confirm meanwhile.' : '' }}
    </p>
    <p v-else>
      Sotto will list this computer in a public directory, the DHT, whose nodes see its IP address. Anyone
      with an invite, or on your local network, can then read the public ledger and submit payments. Amounts
      and recipients stay hidden from them.
    </p>
  </FormDialog>
</template>
