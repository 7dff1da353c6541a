<script setup lang="ts">
import { Pencil, Plus } from 'lucide-vue-next'
import { computed, ref, shallowRef, watch } from 'vue'
import type { OwnAddress } from '../../../shared/api/accounts.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import IconButton from '../../components/IconButton.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShareBlock from '../../components/ShareBlock.vue'
import ShortText from '../../components/ShortText.vue'
import ShowMore from '../../components/ShowMore.vue'
import TextPromptDialog from '../../components/TextPromptDialog.vue'
import { usePages } from '../../composables/pages.ts'
import { useQuery } from '../../composables/query.ts'
import { plural } from '../../format.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import AccountField from '../../wallet/AccountField.vue'

const session = useSession()
const holdings = useHoldings()
const account = ref(holdings.accounts[0]?.id)
const chosen = shallowRef<OwnAddress>()
const labelling = shallowRef<OwnAddress>()
const creating = ref(false)

const where = computed(() => ({ ...session.inWallet, account: account.value }))
const follow = { subject: account, refresh: () => holdings.revision }
const first = useQuery(() => call('address.get', where.value), follow)
const addresses = usePages((paging) => call('address.list', { ...where.value, ...paging }), follow)
watch(account, () => (chosen.value = undefined))

const nameOf = ({ id, label }: OwnAddress) =>
  label || (id === first.data?.id ? 'First address' : 'Unlabelled address')

function show(address: OwnAddress) {
  chosen.value = address
  document.querySelector('main')?.scrollTo(0, 0)
}

async function create(label: string) {
  show(await call('address.create', { ...where.value, label }))
  holdings.changed()
}

async function relabel({ id }: OwnAddress, label: string) {
  const labelled = await call('address.setLabel', { ...session.inWallet, id, label })
  if (chosen.value?.id === id) chosen.value = labelled
  holdings.changed()
}
</script>

<template>
  <AppCard>
    <div class="columns account"><AccountField v-model="account" label="Into account" /></div>
    <QueryResult v-slot="{ data }" :query="first">
      <ShareBlock :text="(chosen ?? data).address" what="address">
        <div>
          <h2 class="truncate">{{ nameOf(chosen ?? data) }}</h2>
          <p class="muted small">
            It never shows on the ledger. Give each payer a fresh one, and you can tell who paid while they
            cannot tell that they pay the same person.
          </p>
        </div>
        <template #buttons
          ><AppButton :icon="Plus" @click="creating = true">Fresh address</AppButton></template
        >
      </ShareBlock>
    </QueryResult>
  </AppCard>
  <AppCard title="Your addresses" flush>
    <QueryResult v-slot="{ data }" :query="addresses">
      <ActionRow
        v-for="address in data"
        :key="address.id"
        :title="nameOf(address)"
        :text="address.payments > 0 ? plural(address.payments, 'payment') : 'Not used yet'"
      >
        <ShortText class="muted" :text="address.address" what="listed address" />
        <IconButton :icon="Pencil" :label="`Label ${nameOf(address)}`" @click="labelling = address" />
        <AppButton small @click="show(address)">Show</AppButton>
      </ActionRow>
      <ShowMore :pages="addresses" />
    </QueryResult>
  </AppCard>
  <TextPromptDialog
    v-if="creating"
    title="Fresh address"
    label="Label"
    name="label"
    hint="Whom it is for. Only you see this."
    submit="Create"
    :action="create"
    @close="creating = false"
  />
  <TextPromptDialog
    v-if="labelling"
    title="Label the address"
    label="Label"
    name="label"
    :initial="labelling.label"
    :action="(label) => relabel(labelling!, label)"
    @close="labelling = undefined"
  />
</template>

<style scoped>
.account {
  max-width: 320px;
}
</style>
