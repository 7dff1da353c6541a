<script setup lang="ts">
import { ref } from 'vue'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import { call } from '../../api.ts'
import { useSession } from '../../stores/session.ts'
import { readAmount } from '../../typed.ts'
import AccountField from '../../wallet/AccountField.vue'
import AmountField from '../../wallet/AmountField.vue'
import PlanDialog from '../../wallet/PlanDialog.vue'

const props = defineProps<{ asset: AssetLabel }>()
const session = useSession()
const amount = ref('')
const account = ref<string>()

const plan = async () =>
  call('token.planBurn', {
    ...session.inWallet,
    asset: props.asset.id,
    amount: readAmount(amount.value, props.asset.decimals),
    account: account.value,
  })
</script>

<template>
  <PlanDialog
    title="Burn tokens"
    :description="`This destroys ${asset.name} for good. The token and the amount become public.`"
    :make-plan="plan"
  >
    <AmountField v-model="amount" :asset />
    <AccountField v-model="account" />
  </PlanDialog>
</template>
