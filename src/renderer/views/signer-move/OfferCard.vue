<script setup lang="ts">
import { computed, ref } from 'vue'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import StepList from '../../components/StepList.vue'
import { useSession } from '../../stores/session.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import { useStaking } from '../staking/staking.ts'
import OfferDialog from './OfferDialog.vue'
import type { StepProps } from './step-props.ts'

const props = defineProps<StepProps>()
const session = useSession()
const staking = useStaking()
const isChoosing = ref(false)

const steps = computed(() => [
  {
    id: 'ready',
    title: 'The new treasurer gets their computer ready',
    done: props.move.candidates.length > 0,
  },
  { id: 'offer', title: 'You offer them the signing', done: !!props.move.offer },
  { id: 'accept', title: 'They accept' },
])

const withdraw = () => props.startReview('Withdraw the offer', call('signer.planWithdraw', session.inWallet))
</script>

<template>
  <NoticeBox v-if="signer.here" class="narrow" tone="good">
    This computer signs the network's blocks, as {{ signer.name }}.
    <RouterLink to="/network">Network health</RouterLink> shows what it needs from you.
  </NoticeBox>
  <AppCard
    class="narrow"
    title="Pass the signing to a new treasurer"
    description="Members' money and history stay as they are, and you keep yours."
  >
    <StepList :steps>
      <template #ready>
        <p class="muted small">
          They join the network, open this same page and choose “I am the new treasurer”.
          <template v-if="staking.data">
            They need a little over <AssetAmount :amount="staking.data.rules.minimumStake" /> of their own.
          </template>
        </p>
      </template>
      <template #offer>
        <p v-if="!signer.own" class="muted small">
          Open the wallet that operates {{ signer.name }} to do this.
        </p>
        <template v-else-if="move.offer">
          <p class="small">
            Offered to {{ move.offer.name }}, whose code is <span class="mono">{{ move.offer.code }}</span>.
          </p>
          <div class="row"><AppButton :action="withdraw">Withdraw the offer</AppButton></div>
        </template>
        <div v-else class="row">
          <AppButton variant="primary" :disabled="move.candidates.length === 0" @click="isChoosing = true">
            Offer the signing
          </AppButton>
        </div>
      </template>
      <template #accept>
        <p class="muted small">
          Keep the signing computer on meanwhile. Its Sotto says when it can be switched off for good.
        </p>
      </template>
    </StepList>
  </AppCard>
  <OfferDialog v-if="isChoosing" :candidates="move.candidates" @close="isChoosing = false" />
</template>
