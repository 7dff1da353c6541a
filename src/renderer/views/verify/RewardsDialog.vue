<script setup lang="ts">
import { reactive } from 'vue'
import { call } from '../../api.ts'
import TextField from '../../components/TextField.vue'
import { plural } from '../../format.ts'
import { readLines } from '../../typed.ts'
import ProofDialog from './ProofDialog.vue'

const form = reactive({ activity: '', policy: '' })

const hintFor = (text: string) =>
  `64, 128 or 256 whole numbers; ${plural(readLines(text).length, 'entry', 'entries')} so far.`
const make = (task: string) =>
  call('proof.rewards', { activity: readLines(form.activity), policy: readLines(form.policy), task })
</script>

<template>
  <ProofDialog
    title="Rewards proof"
    reveals="The policy and the reward: each activity times its weight, summed. It hides the activity, and does not show that the activity really took place."
    :make
  >
    <TextField
      v-model="form.activity"
      label="Your activity"
      name="activity"
      :rows="3"
      :hint="hintFor(form.activity)"
      mono
    />
    <TextField
      v-model="form.policy"
      label="The policy's weights"
      name="policy"
      :rows="3"
      :hint="hintFor(form.policy)"
      mono
    />
  </ProofDialog>
</template>
