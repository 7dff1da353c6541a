<script setup lang="ts">
import { computed, reactive, shallowRef } from 'vue'
import type { KeyEntry } from '../../../shared/api/wallets.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import AppForm from '../../components/AppForm.vue'
import CopyButton from '../../components/CopyButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import PasswordField from '../../components/PasswordField.vue'
import { useSession } from '../../stores/session.ts'
import { KEY_KINDS } from '../../wallet/key-source.ts'
import PhraseWords from '../../wallet/PhraseWords.vue'

const props = defineProps<{ entry: KeyEntry; viewKey: boolean }>()
const emit = defineEmits<{ close: [] }>()
const session = useSession()
const form = reactive({ password: '', keyPassword: '' })
const shown = shallowRef<{ secret: string; hasPassphrase?: boolean }>()

const kind = computed(() => (props.viewKey ? 'viewKey' : props.entry.kind))

async function reveal() {
  const params = { ...session.ofWallet, key: props.entry.id, password: form.password }
  shown.value = props.viewKey
    ? { secret: (await call('key.viewKey', params)).viewKey }
    : await call('key.reveal', { ...params, keyPassword: form.keyPassword || undefined })
}
</script>

<template>
  <AppDialog
    :title="KEY_KINDS[kind]"
    :description="entry.name"
    :wide="kind === 'phrase' && !!shown"
    @close="emit('close')"
  >
    <NoticeBox tone="warn">
      {{
        viewKey
          ? 'Whoever has this sees every payment of this key, past and future, but cannot spend.'
          : 'Whoever sees this can take your money. No one honest will ever ask for it.'
      }}
    </NoticeBox>
    <template v-if="shown">
      <PhraseWords v-if="kind === 'phrase'" :words="shown.secret.split(' ')" />
      <p v-else class="well mono" role="group" aria-label="The key">{{ shown.secret }}</p>
      <p v-if="shown.hasPassphrase" class="small">
        A restore also needs this phrase's passphrase, which is not shown.
      </p>
      <div class="row end">
        <CopyButton v-if="viewKey" :text="shown.secret" what="view key" variant="secondary" />
        <AppButton variant="primary" @click="emit('close')">Done</AppButton>
      </div>
    </template>
    <AppForm v-else :action="reveal" submit="Show">
      <PasswordField v-model="form.password" />
      <PasswordField
        v-if="entry.hasSecondPassword && !viewKey"
        v-model="form.keyPassword"
        label="Second password"
        name="keyPassword"
      />
    </AppForm>
  </AppDialog>
</template>
