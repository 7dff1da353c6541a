<script setup lang="ts">
import { BookUser } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import TextField from '../../components/TextField.vue'
import { useQuery } from '../../composables/query.ts'
import { useSettled } from '../../composables/settled.ts'
import { useSession } from '../../stores/session.ts'
import ContactPicker from './ContactPicker.vue'

const address = defineModel<string>({ required: true })
const session = useSession()
const picking = ref(false)

const settled = useSettled(() => address.value)
const checked = useQuery(
  async () =>
    settled.value.trim() ? call('address.check', { ...session.inWallet, address: settled.value }) : null,
  { subject: settled },
)

const hint = computed(() => {
  if (settled.value === address.value) {
    if (checked.error) return checked.error.message
    if (checked.data?.contact) return `This is ${checked.data.contact}.`
    if (checked.data)
      return checked.data.own ? 'This is one of your own addresses.' : 'A valid address on this network.'
  }
  return 'An address, or a payment link that begins with sotto:'
})
</script>

<template>
  <TextField v-model="address" label="Pay to" name="address" :hint mono>
    <template #beside><AppButton :icon="BookUser" @click="picking = true">Contacts</AppButton></template>
  </TextField>
  <ContactPicker v-if="picking" @pick="address = $event" @close="picking = false" />
</template>
