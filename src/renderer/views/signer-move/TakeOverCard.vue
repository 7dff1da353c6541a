<script setup lang="ts">
import { computed, ref } from 'vue'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import FormDialog from '../../components/FormDialog.vue'
import StepList from '../../components/StepList.vue'
import { useSession } from '../../stores/session.ts'
import { useSignerMove } from '../../stores/signer-move.ts'
import AuthorityFields from '../../wallet/AuthorityFields.vue'
import ValidatorDialog from '../staking/ValidatorDialog.vue'
import { useStaking } from '../staking/staking.ts'
import ReadinessList from './ReadinessList.vue'
import type { StepProps } from './step-props.ts'

const props = defineProps<StepProps>()
const session = useSession()
const staking = useStaking()
const { query } = useSignerMove()
const dialog = ref<'prepare' | 'register'>()
const authority = ref({})

const own = computed(() => props.move.candidates.find(({ here }) => here))
const isOffered = computed(() => !!props.move.offer?.here)
const isReady = computed(() => !!own.value && props.move.checks.every(({ state }) => state !== 'bad'))
const steps = computed(() => [
  { id: 'prepare', title: 'Prepare this computer', done: props.move.prepared },
  { id: 'register', title: 'Register, with a stake of your own', done: !!own.value },
  {
    id: 'checks',
    title: 'Let members reach it, and back it up',
    done: !!own.value && props.move.checks.every(({ state }) => state === 'good'),
  },
  { id: 'offer', title: 'The present treasurer offers you the signing', done: isOffered.value },
  { id: 'accept', title: 'Accept' },
])

async function prepare() {
  await call('signer.prepare', { ...session.inWallet, ...authority.value })
  await query.reload()
}

const accept = () => props.startReview('Take the signing over', call('signer.planAccept', session.inWallet))
</script>

<template>
  <AppCard
    class="narrow"
    title="Take the signing over"
    description="Do this on a computer that stays on. Nobody can pay while the signer's is off."
  >
    <StepList :steps>
      <template v-if="!move.prepared" #prepare>
        <p v-if="move.offer?.own" class="small">
          The offer is for {{ move.offer.name }}, whose key is not in use here. Accept it on the computer on
          which you registered, with “Run a full node” on.
        </p>
        <div class="row"><AppButton variant="primary" @click="dialog = 'prepare'">Prepare</AppButton></div>
      </template>
      <template v-if="move.prepared && !own" #register>
        <p class="muted small">Give a name that the present treasurer will know you by.</p>
        <div class="row"><AppButton variant="primary" @click="dialog = 'register'">Register</AppButton></div>
      </template>
      <template v-if="own" #checks><ReadinessList :checks="move.checks" /></template>
      <template v-if="own && !isOffered" #offer>
        <p class="small">
          Tell them your name, {{ own.name }}, and read them this code:
          <strong class="mono">{{ own.code }}</strong>
        </p>
      </template>
      <template v-if="isOffered" #accept>
        <p v-if="!own?.own" class="muted small">
          Open the wallet that registered {{ own?.name }} to do this.
        </p>
        <div v-else class="row">
          <AppButton variant="primary" :disabled="!isReady" :action="accept">Accept the signing</AppButton>
        </div>
      </template>
    </StepList>
  </AppCard>
  <FormDialog
    v-if="dialog === 'prepare'"
    title="Prepare this computer"
    submit="Prepare"
    :action="prepare"
    @close="dialog = undefined"
  >
    <p>
      Sotto will keep the whole ledger here, and make a signing key that this wallet's recovery phrase gives
      back. Nothing changes for the network yet.
    </p>
    <AuthorityFields v-model="authority" />
  </FormDialog>
  <ValidatorDialog
    v-if="dialog === 'register' && staking.data"
    :rules="staking.data.rules"
    @close="dialog = undefined"
  />
</template>
