<script setup lang="ts">
import FormDialog from '../../components/FormDialog.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import { useTask } from '../../composables/task.ts'
import { useSession } from '../../stores/session.ts'
import { saveLedger } from './ledger-file.ts'

const session = useSession()
const task = useTask()

const save = () => task.run((task) => saveLedger(session.network?.id, task))
</script>

<template>
  <FormDialog title="Save a copy of the ledger" submit="Save file" :action="save">
    <p>
      If the network's computer is lost, its founder can bring the network back from this file, with every
      payment made until now. Keep it away from that computer.
    </p>
    <p class="muted small">
      It holds no keys. Amounts and recipients stay hidden in it, as they are on the network.
    </p>
    <TaskProgress :task label="Saving the ledger" />
  </FormDialog>
</template>
