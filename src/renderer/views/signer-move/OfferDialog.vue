<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { MoveParty } from '../../../shared/api/signer-move.ts'
import { call } from '../../api.ts'
import CheckField from '../../components/CheckField.vue'
import SelectField from '../../components/SelectField.vue'
import { useSession } from '../../stores/session.ts'
import { refuse } from '../../typed.ts'
import PlanDialog from '../../wallet/PlanDialog.vue'

const props = defineProps<{ candidates: MoveParty[] }>()
const session = useSession()
const to = ref(props.candidates[0]!.id)
const compared = ref(false)

const options = computed(() => props.candidates.map(({ id, name }) => ({ value: id, label: name })))
const code = computed(() => props.candidates.find(({ id }) => id === to.value)?.code)
watch(to, () => (compared.value = false))

async function plan() {
  if (!compared.value) refuse('compared', 'Compare the code first, and tick the box.')
  return call('signer.planOffer', { ...session.inWallet, to: to.value })
}
</script>

<template>
  <PlanDialog title="Offer the signing" :make-plan="plan">
    <SelectField v-model="to" label="New treasurer" name="to" :options />
    <p>
      Anyone can take any name. Ask them, in person or by telephone, to read you the code on their screen. It
      must be:
    </p>
    <p>
      <strong class="mono">{{ code }}</strong>
    </p>
    <CheckField v-model="compared" label="They read me this code" />
  </PlanDialog>
</template>
