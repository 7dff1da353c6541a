<script setup lang="ts">
import type { AssetLabel } from '../../shared/api/fields.ts'
import AmountText from '../components/AmountText.vue'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'

/** An amount of the network's coin, or of a token under a ticker that cannot be mistaken for another. */
defineProps<{ amount: string; asset?: AssetLabel; signed?: boolean }>()
const session = useSession()
const holdings = useHoldings()
</script>

<template>
  <AmountText :amount :signed :ticker="holdings.tickerOf(asset ?? session.coin)" />
</template>
