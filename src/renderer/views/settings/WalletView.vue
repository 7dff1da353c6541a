<script setup lang="ts">
import { ref } from 'vue'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import TextPromptDialog from '../../components/TextPromptDialog.vue'
import { useSession } from '../../stores/session.ts'
import BackupDialog from './BackupDialog.vue'
import PasswordDialog from './PasswordDialog.vue'
import RescanDialog from './RescanDialog.vue'
import { useRescan } from '../../wallet/rescan.ts'

const session = useSession()
const rescan = useRescan()
const dialog = ref<'rename' | 'hint' | 'password' | 'backup' | 'rescan'>()
const close = () => (dialog.value = undefined)

async function rename(name: string) {
  const renamed = await call('wallet.rename', { ...session.ofWallet, name })
  await session.show(renamed.name, { whileLocked: renamed.state === 'locked' })
}

async function setHint(hint: string) {
  await call('wallet.setHint', { ...session.ofWallet, hint })
  await session.lists.reload()
}
</script>

<template>
  <AppCard flush>
    <ActionRow title="Name" :text="session.wallet?.name"
      ><AppButton small @click="dialog = 'rename'">Rename</AppButton></ActionRow
    >
    <ActionRow title="Password" text="Protects the wallet's file on this computer.">
      <AppButton small @click="dialog = 'password'">Change password</AppButton>
    </ActionRow>
    <ActionRow title="Password hint" :text="session.wallet?.hint || 'None'">
      <AppButton small @click="dialog = 'hint'">Change hint</AppButton>
    </ActionRow>
    <ActionRow
      title="Backup"
      text="An encrypted file that also keeps contacts, labels and private notes, which the phrase does not."
    >
      <AppButton small @click="dialog = 'backup'">Back up</AppButton>
    </ActionRow>
    <ActionRow
      v-if="session.network"
      title="Rescan"
      text="Looks through the ledger again for this wallet's payments."
    >
      <AppButton small variant="quiet" @click="dialog = 'rescan'">From a date</AppButton>
      <AppButton small :action="rescan">Rescan</AppButton>
    </ActionRow>
    <ActionRow
      title="Close"
      text="Forgets the keys until the password is typed again. A closed wallet does not sync."
    >
      <AppButton small :action="session.close">Close wallet</AppButton>
    </ActionRow>
  </AppCard>
  <TextPromptDialog
    v-if="dialog === 'rename'"
    title="Rename the wallet"
    label="Name"
    :initial="session.wallet?.name"
    :action="rename"
    @close="close"
  />
  <TextPromptDialog
    v-if="dialog === 'hint'"
    title="Password hint"
    label="Hint"
    name="hint"
    hint="Anyone at this computer can read it."
    :initial="session.wallet?.hint"
    :action="setHint"
    @close="close"
  />
  <PasswordDialog v-if="dialog === 'password'" @close="close" />
  <BackupDialog v-if="dialog === 'backup'" @close="close" />
  <RescanDialog v-if="dialog === 'rescan'" @close="close" />
</template>
