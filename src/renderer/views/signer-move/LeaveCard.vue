<script setup lang="ts">
import { computed } from 'vue'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { useSession } from '../../stores/session.ts'
import type { StepProps } from './step-props.ts'

const props = defineProps<StepProps & { advice: { safe: boolean; message: string } }>()
const session = useSession()

const former = computed(() => props.move.candidates.find(({ here, own }) => here && own))
const retire = (position: string) =>
  props.startReview('Retire and unstake', call('stake.planRemove', { ...session.inWallet, position }))
</script>

<template>
  <AppCard class="narrow" :title="`The signing has moved to ${signer.name}`">
    <NoticeBox :tone="advice.safe ? 'good' : 'warn'">{{ advice.message }}</NoticeBox>
    <template v-if="former">
      <p>
        Your stake earns nothing now. Take it out, and withdraw it under Staking once it has finished
        unbonding. Any computer with your wallet can do that.
      </p>
      <div class="row">
        <AppButton variant="primary" :action="() => retire(former!.position)">Retire and unstake</AppButton>
      </div>
    </template>
    <p v-else class="muted small">
      What you have unstaked is under <RouterLink to="/staking">Staking</RouterLink>. Keep your recovery
      phrase: your own money still depends on it.
    </p>
  </AppCard>
</template>
