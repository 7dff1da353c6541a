<script setup lang="ts">
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'

const emit = defineEmits<{ close: [] }>()
</script>

<template>
  <AppDialog
    title="Keep the network running"
    description="Nobody can pay while this computer is off or asleep. Nothing is lost meanwhile."
    wide
    @close="emit('close')"
  >
    <h3>On this computer</h3>
    <ul class="bullets">
      <li>Keep it plugged in, and set it never to sleep, even with its lid closed.</li>
      <li>Add Sotto to the programs that open when you log in.</li>
      <li>Leave Sotto open. Your wallet can stay locked: blocks are signed all the same.</li>
    </ul>
    <h3>On a small computer that stays on</h3>
    <ul class="bullets">
      <li>
        Under This computer, choose "Stop signing here". Then back up the wallet and save a copy of the
        ledger, and quit Sotto.
      </li>
      <li>On the other computer choose "Import a backup", then "Recover this network", and load the copy.</li>
      <li>A server needs no window: <span class="mono">sotto node run</span> keeps the network going.</li>
    </ul>
    <div class="form-buttons row end">
      <AppButton variant="primary" @click="emit('close')">Done</AppButton>
    </div>
  </AppDialog>
</template>
