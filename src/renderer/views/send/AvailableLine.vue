<script setup lang="ts">
import { call } from '../../api.ts'
import { useQuery } from '../../composables/query.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'

const props = defineProps<{ account?: string; asset?: string }>()
const session = useSession()
const holdings = useHoldings()

const available = useQuery(
  async () => {
    const balance = await call('balance.get', { ...session.inWallet, account: props.account })
    const held = props.asset ? balance.tokens.find(({ asset }) => asset.id === props.asset) : balance
    const isWaiting = balance.reservedUntil !== undefined && held?.pending !== '0'
    const pending = isWaiting ? held?.pending : undefined
    return held && { amount: held.spendable, pending, asset: held.asset, complete: balance.complete }
  },
  { subject: () => `${props.account} ${props.asset}`, refresh: () => holdings.revision },
)
</script>

<template>
  <p class="grow muted small">
    <template v-if="available.data">
      Spendable{{ available.data.complete ? '' : ' so far' }}:
      <AssetAmount :amount="available.data.amount" :asset="available.data.asset" />
      <template v-if="available.data.pending">
        now, and <AssetAmount :amount="available.data.pending" :asset="available.data.asset" /> more when what
        you have sent confirms
      </template>
    </template>
  </p>
</template>
