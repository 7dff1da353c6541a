<script setup lang="ts">
import { HandCoins, Plus, Trash2 } from 'lucide-vue-next'
import { ref, shallowRef } from 'vue'
import type { PaymentRequest } from '../../../shared/api/contacts.ts'
import { formatDateTime } from '../../../shared/time.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import FormDialog from '../../components/FormDialog.vue'
import IconButton from '../../components/IconButton.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShowMore from '../../components/ShowMore.vue'
import { usePages } from '../../composables/pages.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import NewRequestDialog from './NewRequestDialog.vue'
import RequestDialog from './RequestDialog.vue'
import RequestStatus from './RequestStatus.vue'

const session = useSession()
const holdings = useHoldings()
const creating = ref(false)
const opened = shallowRef<PaymentRequest>()
const forgetting = shallowRef<PaymentRequest>()

const requests = usePages((paging) => call('request.list', { ...session.inWallet, ...paging }), {
  refresh: () => holdings.revision,
})

async function forget({ id }: PaymentRequest) {
  await call('request.remove', { ...session.inWallet, id })
  await requests.reload()
}
</script>

<template>
  <AppCard title="Payment requests" description="A link and QR code that fill in the payer's form." flush>
    <template #actions
      ><AppButton variant="primary" :icon="Plus" @click="creating = true">New request</AppButton></template
    >
    <QueryResult :query="requests">
      <template #default="{ data }">
        <ActionRow
          v-for="request in data"
          :key="request.id"
          :title="request.memo || 'Request'"
          :text="formatDateTime(request.created)"
        >
          <div class="asked">
            <p>
              <AssetAmount v-if="request.amount" :amount="request.amount" :asset="request.asset" />
              <span v-else class="muted">Any amount</span>
            </p>
            <RequestStatus :request />
          </div>
          <IconButton :icon="Trash2" label="Forget this request" @click="forgetting = request" />
          <AppButton small @click="opened = request">Show</AppButton>
        </ActionRow>
        <ShowMore :pages="requests" />
      </template>
      <template #empty>
        <EmptyState
          :icon="HandCoins"
          title="No requests yet"
          text="Each has an address of its own, and is marked paid when the money arrives."
        />
      </template>
    </QueryResult>
  </AppCard>
  <NewRequestDialog v-if="creating" @made="opened = $event" @close="creating = false" />
  <RequestDialog v-else-if="opened" :opened @close="opened = undefined" />
  <FormDialog
    v-if="forgetting"
    title="Forget this request?"
    description="Its link keeps working, and money sent to it still arrives."
    submit="Forget"
    variant="danger"
    :action="() => forget(forgetting!)"
    @close="forgetting = undefined"
  />
</template>

<style scoped>
.asked {
  text-align: right;
}
</style>
