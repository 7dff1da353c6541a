<script setup lang="ts">
import { computed } from 'vue'
import { call } from '../api.ts'
import PasswordField from '../components/PasswordField.vue'
import { useQuery } from '../composables/query.ts'
import { useSession } from '../stores/session.ts'

/** Asks for whichever passwords signing needs. Where no plan says so, any second password might be needed. */
const props = withDefaults(defineProps<{ needsKeyPassword?: boolean }>(), { needsKeyPassword: undefined })
const authority = defineModel<{ password?: string; keyPassword?: string }>({ required: true })

const session = useSession()
const keys = useQuery(async () => (await call('key.list', session.ofWallet)).data)
const asksSecond = computed(() => props.needsKeyPassword ?? keys.data?.some((key) => key.hasSecondPassword))
</script>

<template>
  <PasswordField
    v-if="session.wallet?.state !== 'unlocked'"
    :model-value="authority.password ?? ''"
    @update:model-value="authority = { ...authority, password: $event || undefined }"
  />
  <PasswordField
    v-if="asksSecond"
    label="Second password"
    name="keyPassword"
    :model-value="authority.keyPassword ?? ''"
    @update:model-value="authority = { ...authority, keyPassword: $event || undefined }"
  />
</template>
