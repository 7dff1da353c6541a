<script setup lang="ts">
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import StepList from '../../components/StepList.vue'
import { useSession } from '../../stores/session.ts'
import AssetAmount from '../../wallet/AssetAmount.vue'
import CometNotice from '../network/CometNotice.vue'
import type { StakingRules } from './staking.ts'

defineProps<{ rules: StakingRules }>()
const emit = defineEmits<{ register: [] }>()
const session = useSession()

const steps = computed(() => [
  { id: 'comet', title: 'Install CometBFT' },
  { id: 'node', title: 'Run a full node', done: session.network?.fullNode },
  { id: 'register', title: 'Register, with a stake of your own' },
])
</script>

<template>
  <AppCard
    class="narrow"
    title="Run a validator"
    description="A validator signs blocks, and keeps a commission on its stakers' rewards."
  >
    <NoticeBox v-if="rules.singleSigner">
      You can register now, but will become active only after the network is handed over to CometBFT. To take
      the signing over as its new treasurer, start from
      <RouterLink to="/network/signer">Who signs</RouterLink>.
    </NoticeBox>
    <StepList :steps>
      <template #comet><CometNotice /></template>
      <template #node>
        <p class="muted small">
          This computer must stay on. A validator that is often away is jailed, and one that runs on two
          computers at once loses {{ rules.slash }}% of all its stake.
          <RouterLink to="/network/node">Set up the node</RouterLink>
        </p>
      </template>
      <template #register>
        <p class="muted small">
          You need at least <AssetAmount :amount="rules.minimumStake" />. The {{ rules.setSize }} largest
          validators are active.
        </p>
        <div class="row">
          <AppButton variant="primary" @click="emit('register')">Register a validator</AppButton>
        </div>
      </template>
    </StepList>
  </AppCard>
</template>
