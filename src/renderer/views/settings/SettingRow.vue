<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Setting } from '../../../shared/api/app.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import FormDialog from '../../components/FormDialog.vue'
import SelectField from '../../components/SelectField.vue'
import StatusBadge from '../../components/StatusBadge.vue'
import SwitchField from '../../components/SwitchField.vue'
import TextField from '../../components/TextField.vue'
import { useSettings } from '../../stores/settings.ts'
import { useToasts } from '../../stores/toasts.ts'
import { readLines } from '../../typed.ts'
import { LABELS } from './labels.ts'
import { screenLockNote } from './screen-lock.ts'

const FIXED_BY: Partial<Record<Setting['source'], string>> = {
  flag: 'Set by a flag',
  environment: 'Set by the environment',
}

const props = defineProps<{ setting: Setting }>()
const settings = useSettings()
const toasts = useToasts()
const typed = ref<string>()

const label = computed(() => LABELS[props.setting.key] ?? props.setting.key)
const text = computed(() => {
  const { key, description } = props.setting
  if (key !== 'wallet.autoLockMinutes') return description
  return `${description} ${screenLockNote(window.sotto.host, navigator.userAgent)}`
})
const fixedBy = computed(() => FIXED_BY[props.setting.source])
const lines = computed(() => [props.setting.value ?? []].flat().map(String))
const choices = computed(() =>
  props.setting.choices.map((value) => ({ value, label: value.charAt(0).toUpperCase() + value.slice(1) })),
)

async function set(value: Setting['value']) {
  await settings.set(props.setting.key, value)
  if (!props.setting.live) toasts.done('Saved. It takes effect when Sotto next starts.')
}

/** Numbers go as text too: the one schema reads them, and words the refusal. */
function saveTyped() {
  const text = typed.value?.trim()
  return set(!text ? null : props.setting.type === 'list' ? readLines(text) : text)
}
</script>

<template>
  <ActionRow :title="label" :text>
    <template #badges
      ><StatusBadge v-if="fixedBy" tone="info">{{ fixedBy }}</StatusBadge></template
    >
    <SwitchField
      v-if="setting.type === 'switch'"
      :label
      :on="setting.value === true"
      :disabled="!!fixedBy"
      hide-label
      @change="set"
    />
    <SelectField
      v-else-if="setting.type === 'choice'"
      class="choice"
      :label
      :options="choices"
      :model-value="String(setting.value)"
      :disabled="!!fixedBy"
      hide-label
      @update:model-value="set"
    />
    <template v-else>
      <span class="value truncate" :class="{ muted: lines.length === 0 }" :title="lines.join('\n')">{{
        lines.join(', ') || 'Not set'
      }}</span>
      <AppButton small :disabled="!!fixedBy" :aria-label="`Change ${label}`" @click="typed = lines.join('\n')"
        >Change</AppButton
      >
    </template>
    <FormDialog
      v-if="typed !== undefined"
      :title="label"
      :description="setting.description"
      submit="Save"
      :action="saveTyped"
      @close="typed = undefined"
    >
      <TextField
        v-model="typed"
        :label="setting.type === 'list' ? 'Values, one on each line' : 'Value'"
        name="value"
        :rows="setting.type === 'list' ? 4 : undefined"
        :hint="`Leave it blank for the default. In the configuration file this is ${setting.key}.`"
      />
    </FormDialog>
  </ActionRow>
</template>

<style scoped>
.choice {
  width: 130px;
}

.value {
  max-width: 190px;
}
</style>
