<script setup lang="ts">
import { ref } from 'vue'
import FormDialog from '../../components/FormDialog.vue'
import TextField from '../../components/TextField.vue'
import { readMoment, refuse } from '../../typed.ts'
import { useRescan } from '../../wallet/rescan.ts'

const rescan = useRescan()
const since = ref('')

const start = () => rescan(readMoment(since.value, 'since') ?? refuse('since', 'Choose a date.'))
</script>

<template>
  <FormDialog title="Rescan from a date" submit="Rescan" :action="start">
    <TextField
      v-model="since"
      label="Start date"
      name="since"
      type="date"
      hint="Money received before this day will not be found."
    />
  </FormDialog>
</template>
