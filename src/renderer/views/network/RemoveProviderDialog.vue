<script setup lang="ts">
import { computed } from 'vue'
import type { Provider } from '../../../shared/api/networks.ts'
import { providerName } from '../../../shared/provider-words.ts'
import FormDialog from '../../components/FormDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'

const props = defineProps<{ provider: Provider; providers: Provider[]; action: () => unknown }>()
const isLast = computed(() =>
  props.providers.every(({ url, state }) => url === props.provider.url || state === 'banned'),
)
</script>

<template>
  <FormDialog
    title="Remove this provider?"
    :description="providerName(provider.url)"
    submit="Remove"
    :variant="isLast ? 'danger' : 'primary'"
    :action
  >
    <p>
      Sotto stops using it, and leaves it out of your invites. It does not come back by itself for 30 days.
      Your money is not affected.
    </p>
    <NoticeBox v-if="isLast" tone="warn">
      This is your only way to the network. You cannot pay or see new payments until you add another provider,
      or join again with a fresh invite.
    </NoticeBox>
  </FormDialog>
</template>
