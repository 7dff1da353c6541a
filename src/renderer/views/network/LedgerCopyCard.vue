<script setup lang="ts">
import { ref } from 'vue'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import { useSession } from '../../stores/session.ts'
import LoadCopyDialog from './LoadCopyDialog.vue'
import SaveCopyDialog from './SaveCopyDialog.vue'

const session = useSession()
const dialog = ref<'save' | 'load'>()
</script>

<template>
  <AppCard class="narrow" title="The ledger as a file" flush>
    <ActionRow
      title="Save"
      :text="
        session.network?.fullNode
          ? 'A file from which the founder can bring the network back, or a member can join.'
          : 'Only a full node has the whole ledger to save.'
      "
    >
      <AppButton small :disabled="!session.network?.fullNode" @click="dialog = 'save'">Save a copy</AppButton>
    </ActionRow>
    <ActionRow title="Load" text="Adds the blocks that this computer lacks, and makes it a full node.">
      <AppButton small @click="dialog = 'load'">Load a copy</AppButton>
    </ActionRow>
  </AppCard>
  <SaveCopyDialog v-if="dialog === 'save'" @close="dialog = undefined" />
  <LoadCopyDialog v-if="dialog === 'load'" :network="session.network?.id" @close="dialog = undefined" />
</template>
