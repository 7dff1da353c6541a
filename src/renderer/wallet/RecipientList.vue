<script setup lang="ts">
import type { HistoryRow } from '../../shared/api/history.ts'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import ShortText from '../components/ShortText.vue'
import { useQuery } from '../composables/query.ts'
import { useSession } from '../stores/session.ts'
import AssetAmount from './AssetAmount.vue'
import { lockEnd } from './words.ts'

/** Those whom one transaction paid, by their names where they are contacts. */
const props = defineProps<{ row: HistoryRow; prove?: (address: string) => unknown }>()
const session = useSession()

const checked = useQuery(() =>
  Promise.all(
    props.row.recipients.map(({ address }) => call('address.check', { ...session.inWallet, address })),
  ),
)
</script>

<template>
  <ul class="well stack tight" aria-label="Recipients">
    <li v-for="({ address, amount, memo, lock }, index) in row.recipients" :key="index" class="row small">
      <div class="grow">
        <p class="row">
          <strong v-if="checked.data?.[index]?.contact" class="truncate">{{
            checked.data[index].contact
          }}</strong>
          <ShortText class="fixed" :text="address" what="address" />
        </p>
        <p v-if="memo" class="muted">{{ memo }}</p>
        <p v-if="lock" class="muted">Available {{ lockEnd(lock) }}</p>
      </div>
      <AssetAmount class="fixed" :amount :asset="row.asset" />
      <AppButton v-if="prove" small variant="quiet" :action="() => prove!(address)">Save proof</AppButton>
    </li>
  </ul>
</template>

<style scoped>
.fixed {
  flex: none;
}
</style>
