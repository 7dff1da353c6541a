<script setup lang="ts">
import { Coins, Plus } from 'lucide-vue-next'
import { ref, shallowRef } from 'vue'
import { useRouter } from 'vue-router'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AmountText from '../../components/AmountText.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShortText from '../../components/ShortText.vue'
import ShowMore from '../../components/ShowMore.vue'
import { usePages } from '../../composables/pages.ts'
import { useDrafts } from '../../stores/drafts.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import { useSync } from '../../stores/sync.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import TokenBadges from '../../wallet/TokenBadges.vue'
import BurnDialog from './BurnDialog.vue'
import IssueDialog from './IssueDialog.vue'

const session = useSession()
const holdings = useHoldings()
const sync = useSync()
const drafts = useDrafts()
const router = useRouter()
const issuing = ref(false)
const burning = shallowRef<AssetLabel>()

const issued = usePages((paging) => call('token.list', { ...session.onNetwork, ...paging }), {
  refresh: () => sync.height,
})

async function accept(asset: string) {
  await call('token.accept', { ...session.inWallet, asset })
  holdings.changed()
}

async function send(asset: string) {
  drafts.payment = { asset }
  await router.push('/send')
}
</script>

<template>
  <AppCard title="Your tokens" description="Sent with the amount and the kind of token hidden." flush>
    <template #actions
      ><AppButton variant="primary" :icon="Plus" @click="issuing = true">Issue a token</AppButton></template
    >
    <QueryResult :query="holdings.query">
      <ActionRow v-for="token in holdings.tokens" :key="token.asset.id" :title="token.asset.name">
        <template #badges><TokenBadges :token /></template>
        <template #detail>
          <p><AssetAmount :amount="token.spendable" :asset="token.asset" /></p>
          <p v-if="token.pending !== '0'" class="muted small">
            Pending: <AmountText :amount="token.pending" />
          </p>
          <p v-if="token.locked !== '0'" class="muted small">Locked: <AmountText :amount="token.locked" /></p>
          <p v-if="token.unasked" class="muted small">
            Anyone can issue a token under any name. Accept it only if you know its id.
          </p>
        </template>
        <AppButton v-if="token.unasked" small :action="() => accept(token.asset.id)">Accept</AppButton>
        <AppButton
          small
          variant="quiet"
          :aria-label="`Burn ${token.asset.name}`"
          @click="burning = token.asset"
          >Burn</AppButton
        >
        <AppButton small :aria-label="`Send ${token.asset.name}`" @click="send(token.asset.id)"
          >Send</AppButton
        >
      </ActionRow>
      <EmptyState
        v-if="holdings.tokens.length === 0"
        :icon="Coins"
        title="You hold no tokens"
        text="A token can stand for vouchers, shares or hours of work."
      />
    </QueryResult>
  </AppCard>
  <AppCard
    title="All tokens of this network"
    description="With their whole supply. Names are the issuers' own claims."
    flush
  >
    <QueryResult :query="issued">
      <template #default="{ data }">
        <ActionRow v-for="token in data" :key="token.id" :title="token.name">
          <template #badges><TokenBadges :token /></template>
          <template #detail><ShortText class="muted small" :text="token.id" what="token id" /></template>
          <AssetAmount :amount="token.supply" :asset="token" />
        </ActionRow>
        <ShowMore :pages="issued" />
      </template>
      <template #empty><EmptyState :icon="Coins" title="None has been issued" /></template>
    </QueryResult>
  </AppCard>
  <IssueDialog v-if="issuing" @close="issuing = false" />
  <BurnDialog v-if="burning" :asset="burning" @close="burning = undefined" />
</template>
