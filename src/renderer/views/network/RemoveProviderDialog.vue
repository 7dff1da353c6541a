<script setup lang="ts">
import { computed } from 'vue'
import type { Provider } from '../../../shared/api/networks.ts'
import { isDhtAddress } from '../../../shared/dht-address.ts'
import { providerName } from '../../../shared/provider-words.ts'
import FormDialog from '../../components/FormDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'

const props = defineProps<{ provider: Provider; providers: Provider[]; action: () => unknown }>()

const isLearned = ({ source }: Provider) => source === 'announced' || source === 'founder'

/** Announced computers on the DHT are used only beside one that the user chose there. */
const remaining = computed(() => {
  const others = props.providers.filter(({ url, state }) => url !== props.provider.url && state !== 'banned')
  const staysOnDht =
    isLearned(props.provider) || others.some((other) => isDhtAddress(other.url) && !isLearned(other))
  return staysOnDht ? others : others.filter(({ url }) => !isDhtAddress(url))
})
const isLast = computed(() => {
  const isAnswering = ({ state }: Provider) => state === 'connected'
  return isAnswering(props.provider) ? !remaining.value.some(isAnswering) : remaining.value.length === 0
})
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
      This may be your only way to the network. Without one, you cannot pay or see new payments until you add
      a provider, or join again with a fresh invite.
    </NoticeBox>
  </FormDialog>
</template>
