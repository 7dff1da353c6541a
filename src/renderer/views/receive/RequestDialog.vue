<script setup lang="ts">
import { computed } from 'vue'
import type { PaymentRequest } from '../../../shared/api/contacts.ts'
import { call } from '../../api.ts'
import AppDialog from '../../components/AppDialog.vue'
import ShareBlock from '../../components/ShareBlock.vue'
import { useQuery } from '../../composables/query.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { useSession } from '../../stores/session.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import RequestStatus from './RequestStatus.vue'

const props = defineProps<{ opened: PaymentRequest }>()
const session = useSession()
const holdings = useHoldings()

const latest = useQuery(() => call('request.get', { ...session.inWallet, id: props.opened.id }), {
  refresh: () => holdings.revision,
})
const request = computed(() => latest.data ?? props.opened)
</script>

<template>
  <AppDialog title="Payment request" :description="request.memo" wide>
    <ShareBlock :text="request.link" what="link">
      <div role="status">
        <div class="row spread wrap">
          <h3>
            <AssetAmount v-if="request.amount" :amount="request.amount" :asset="request.asset" /><template
              v-else
              >Any amount</template
            >
          </h3>
          <RequestStatus :request />
        </div>
        <p v-if="request.received !== '0'" class="muted small">
          Received: <AssetAmount :amount="request.received" :asset="request.asset" />
        </p>
        <p v-if="request.overpaid !== '0'" class="small">
          That is <AssetAmount :amount="request.overpaid" :asset="request.asset" /> too much. To give it back,
          ask the payer for an address.
        </p>
      </div>
    </ShareBlock>
  </AppDialog>
</template>
