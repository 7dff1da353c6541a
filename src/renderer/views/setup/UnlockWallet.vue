<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import CheckField from '../../components/CheckField.vue'
import PasswordField from '../../components/PasswordField.vue'
import SelectField from '../../components/SelectField.vue'
import { useSession } from '../../stores/session.ts'
import DemoOption from './DemoOption.vue'
import SetupPage from './SetupPage.vue'

const session = useSession()
const password = ref('')
const askEachTime = ref(false)

const options = computed(() => session.wallets.map(({ name }) => ({ value: name, label: name })))
watch(
  () => session.wallet?.name,
  () => (password.value = ''),
)

async function unlock() {
  const { wallet } = session.ofWallet
  await call(askEachTime.value ? 'wallet.open' : 'wallet.unlock', { wallet, password: password.value })
  await session.show(wallet, { whileLocked: askEachTime.value })
}
</script>

<template>
  <SetupPage
    :title="`Unlock ${session.ofWallet.wallet}`"
    :text="session.wallet?.state === 'locked' ? 'It is locked, and goes on receiving meanwhile.' : undefined"
  >
    <AppCard>
      <AppForm :action="unlock" submit="Unlock">
        <SelectField
          v-if="options.length > 1"
          label="Wallet"
          :options
          :model-value="session.ofWallet.wallet"
          @update:model-value="session.show($event)"
        />
        <PasswordField
          v-model="password"
          :hint="session.wallet?.hint ? `Hint: ${session.wallet.hint}` : undefined"
        />
        <template #buttons>
          <CheckField v-model="askEachTime" class="grow small" label="Ask again before each payment" />
        </template>
      </AppForm>
    </AppCard>
    <DemoOption v-if="session.network?.demo" />
    <template #links>
      <RouterLink to="/setup/restore">Forgot the password?</RouterLink>
      <RouterLink to="/setup/wallet">Add a wallet</RouterLink>
      <RouterLink to="/verify">Check a proof</RouterLink>
    </template>
  </SetupPage>
</template>
