<script setup lang="ts">
import { Plus, RadioTower } from 'lucide-vue-next'
import { ref } from 'vue'
import { formatCount } from '../../../shared/amount.ts'
import type { Provider } from '../../../shared/api/networks.ts'
import { providerName, providerStory } from '../../../shared/provider-words.ts'
import { formatDateTime } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import FoldAway from '../../components/FoldAway.vue'
import QueryResult from '../../components/QueryResult.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import TextPromptDialog from '../../components/TextPromptDialog.vue'
import { every, now } from '../../composables/now.ts'
import { useQuery } from '../../composables/query.ts'
import { plural } from '../../format.ts'
import { useSession } from '../../stores/session.ts'
import RemoveProviderDialog from './RemoveProviderDialog.vue'

const STATES = {
  connected: { tone: 'good', label: 'Connected' },
  connecting: { tone: 'neutral', label: 'Connecting' },
  down: { tone: 'warn', label: 'Not answering' },
  banned: { tone: 'bad', label: 'Banned' },
} as const
const ROLES = { primary: 'Main source', witness: 'Witness: cross-checks the main source' }
const NEWER = 'It seems to run a newer Sotto than yours. Look for an update.'

const session = useSession()
const adding = ref(false)
const removing = ref<Provider>()
const providers = useQuery(async () => (await call('provider.list', session.onNetwork)).data, {
  refresh: every(2),
})

function describe(provider: Provider) {
  const { state, role, latencyMs, newer } = provider
  const latency = latencyMs === null ? [] : [`${formatCount(latencyMs)} ms`]
  const use = state === 'connected' ? [ROLES[role], ...latency] : []
  return [...use, ...providerStory(provider, now.value), ...(newer ? [NEWER] : [])].join(' · ')
}

async function change(method: `provider.${'add' | 'remove' | 'ban' | 'unban'}`, url: string) {
  await call(method, { ...session.onNetwork, url })
  await providers.reload()
}
</script>

<template>
  <AppCard
    title="Providers"
    description="They pass on the ledger. One can stall, but cannot invent or hide a payment. Members' shared computers appear here by themselves."
    flush
  >
    <template #actions
      ><AppButton variant="primary" :icon="Plus" @click="adding = true">Add a provider</AppButton></template
    >
    <QueryResult :query="providers">
      <template #default="{ data }">
        <ActionRow
          v-for="provider in data"
          :key="provider.url"
          :title="providerName(provider.url)"
          :text="describe(provider)"
        >
          <template #badges>
            <StatusBadge :tone="STATES[provider.state].tone">{{ STATES[provider.state].label }}</StatusBadge>
          </template>
          <template v-if="provider.offences.length > 0" #detail>
            <FoldAway :summary="plural(provider.offences.length, 'offence')">
              <ul class="bullets small">
                <li v-for="(offence, index) in provider.offences" :key="index">
                  <span class="muted">{{ formatDateTime(offence.time) }}:</span> {{ offence.message }}
                </li>
              </ul>
            </FoldAway>
          </template>
          <AppButton
            v-if="provider.source !== 'own' && provider.source !== 'settings'"
            small
            @click="removing = provider"
          >
            Remove
          </AppButton>
          <AppButton
            v-if="provider.source !== 'own'"
            small
            :action="
              () => change(provider.state === 'banned' ? 'provider.unban' : 'provider.ban', provider.url)
            "
          >
            {{ provider.state === 'banned' ? 'Unban' : 'Ban' }}
          </AppButton>
        </ActionRow>
      </template>
      <template #empty
        ><EmptyState
          :icon="RadioTower"
          title="No providers"
          text="Ask a member who runs a full node for its address."
      /></template>
    </QueryResult>
  </AppCard>
  <TextPromptDialog
    v-if="adding"
    title="Add a provider"
    label="Address"
    name="url"
    hint="Such as wss://node.example.org"
    submit="Add"
    :action="(url) => change('provider.add', url)"
    @close="adding = false"
  />
  <RemoveProviderDialog
    v-if="removing"
    :provider="removing"
    :providers="providers.data ?? []"
    :action="() => change('provider.remove', removing!.url)"
    @close="removing = undefined"
  />
</template>
