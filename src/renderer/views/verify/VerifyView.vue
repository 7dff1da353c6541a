<script setup lang="ts">
import { nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue'
import type { SavedFile } from '../../../shared/api/fields.ts'
import type { Verdict } from '../../../shared/api/proofs.ts'
import { call } from '../../api.ts'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import FileField from '../../components/FileField.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import TextField from '../../components/TextField.vue'
import { useTask } from '../../composables/task.ts'
import { textAsFile } from '../../files.ts'
import { plural } from '../../format.ts'
import { required } from '../../typed.ts'
import VerdictCard from './VerdictCard.vue'

const task = useTask()
const form = useTemplateRef('form')
const results = useTemplateRef('results')
const files = shallowRef<SavedFile[]>([])
const pasted = ref('')
const verdicts = shallowRef<{ name: string; verdict: Verdict }[]>([])

async function verdictsOf(contents: string[], task: string): Promise<Verdict[]> {
  if (contents.length === 1) return [await call('proof.verify', { file: contents[0]!, task })]
  return (await call('proof.verifyMany', { files: contents, task })).data
}

async function check() {
  const inputs =
    files.value.length > 0
      ? files.value
      : [
          {
            name: 'Pasted text',
            base64: textAsFile(required(pasted.value, 'text', 'Choose a file, or paste its text.')),
          },
        ]
  verdicts.value = []
  const answers = await task.run((task) =>
    verdictsOf(
      inputs.map(({ base64 }) => base64),
      task,
    ),
  )
  verdicts.value = answers.map((verdict, index) => ({ name: inputs[index]!.name, verdict }))
  await nextTick()
  results.value?.scrollIntoView({ block: 'nearest' })
}

// A verdict must never stand beside a proof that it is not about.
watch([files, pasted], () => (verdicts.value = []))
watch(files, (picked) => picked.length > 0 && form.value?.run())
</script>

<template>
  <AppCard class="narrow">
    <AppForm ref="form" :action="check" submit="Check proof">
      <fieldset class="stack" :disabled="task.name !== undefined">
        <FileField
          v-model="files"
          label="Proof file"
          hint="A proof of payment, reserve, rewards or fraud, a signed message, or any other that Sotto makes."
          multiple
        />
        <TextField
          v-if="files.length === 0"
          v-model="pasted"
          label="Or paste its text"
          name="text"
          :rows="3"
          mono
        />
      </fieldset>
      <TaskProgress :task label="Checking" />
    </AppForm>
  </AppCard>
  <div ref="results" class="stack narrow" aria-live="polite">
    <p v-if="verdicts.length > 1">
      <strong
        >{{ verdicts.filter(({ verdict }) => verdict.valid).length }} of
        {{ plural(verdicts.length, 'proof') }} hold.</strong
      >
    </p>
    <VerdictCard v-for="(entry, index) in verdicts" :key="index" v-bind="entry" />
  </div>
</template>
