<script setup lang="ts">
import { ref } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import CopyButton from '../../components/CopyButton.vue'
import FactRow from '../../components/FactRow.vue'
import FormDialog from '../../components/FormDialog.vue'
import LogView from '../../components/LogView.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShortText from '../../components/ShortText.vue'
import SwitchField from '../../components/SwitchField.vue'
import { every } from '../../composables/now.ts'
import { useQuery } from '../../composables/query.ts'
import { useSession } from '../../stores/session.ts'
import CometNotice from './CometNotice.vue'
import LedgerCopyCard from './LedgerCopyCard.vue'
import ShareAnywhere from './ShareAnywhere.vue'
import SignerCard from './SignerCard.vue'

const session = useSession()
const confirmsSharing = ref(false)

const node = useQuery(() => call('node.status', session.onNetwork), { refresh: every(2) })
const log = useQuery(
  async () =>
    session.network?.engine === 'cometbft' ? (await call('node.log', session.onNetwork)).lines : [],
  { refresh: every(2) },
)

async function set(method: 'node.setFull' | 'node.share', enabled: boolean) {
  await call(method, { ...session.onNetwork, enabled })
  await Promise.all([node.reload(), session.lists.reload()])
}

const share = (on: boolean) => (on ? (confirmsSharing.value = true) : set('node.share', false))
</script>

<template>
  <AppCard v-if="session.network" class="narrow">
    <QueryResult v-slot="{ data }" :query="node">
      <SwitchField
        label="Run a full node"
        :hint="
          session.network.founder
            ? 'This computer signs the blocks, so it always runs one.'
            : 'Keeps the whole ledger on this computer, which can then serve other members.'
        "
        :on="session.network.fullNode"
        :disabled="session.network.founder"
        @change="set('node.setFull', $event)"
      />
      <SwitchField
        label="Share this network"
        hint="Lets other computers reach this node. It serves only what is public, and never your wallet."
        :on="data.sharedAt.length > 0 || data.anywhere"
        :disabled="!session.network.fullNode"
        @change="share"
      />
      <ShareAnywhere :node="data" @changed="node.reload" />
      <NoticeBox v-if="data.problem && !(data.hold && data.running)" tone="bad">{{ data.problem }}</NoticeBox>
      <dl v-if="session.network.fullNode">
        <FactRow label="Node">
          {{ data.running ? 'Running' : 'Stopped'
          }}{{ data.height === null ? '' : `, at block ${formatCount(data.height)}` }}
        </FactRow>
        <FactRow v-if="data.url" label="On this computer">
          <span class="mono">{{ data.url }}</span><CopyButton :text="data.url" what="local address" />
        </FactRow>
        <FactRow v-for="url in data.sharedAt" :key="url" label="Shared at">
          <span class="mono">{{ url }}</span><CopyButton :text="url" what="shared address" />
        </FactRow>
        <FactRow v-if="data.peerAddress" label="CometBFT peers dial">
          <ShortText :text="data.peerAddress" what="peer address" />
        </FactRow>
      </dl>
    </QueryResult>
  </AppCard>
  <SignerCard />
  <LedgerCopyCard />
  <AppCard v-if="session.network?.engine === 'cometbft'" class="narrow" title="CometBFT">
    <CometNotice />
    <QueryResult :query="log">
      <template #default="{ data }"><LogView label="CometBFT's log" :lines="data" /></template>
      <template #empty><p class="muted small">Its log appears here while it runs.</p></template>
    </QueryResult>
  </AppCard>
  <FormDialog
    v-if="confirmsSharing"
    title="Share this network?"
    submit="Share"
    :action="() => set('node.share', true)"
    @close="confirmsSharing = false"
  >
    <p>
      Anyone who can reach this computer will be able to read the public ledger and submit payments. Amounts
      and recipients stay hidden from them.
    </p>
    <p class="muted small">
      This is for your local network. For members in other places, turn on “Share it anywhere” too.
    </p>
  </FormDialog>
</template>
