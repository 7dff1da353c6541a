<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import type { ListChoice, ListTable } from '../../../shared/api/payment-lists.ts'
import { call } from '../../api.ts'
import CheckField from '../../components/CheckField.vue'
import FormDialog from '../../components/FormDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import SelectField from '../../components/SelectField.vue'
import { useQuery } from '../../composables/query.ts'
import { useHoldings } from '../../stores/holdings.ts'
import { refuse } from '../../typed.ts'
import { columnTitle } from './list-columns.ts'
import ListPreview from './ListPreview.vue'

const ROLES = [
  { role: 'address', label: 'Addresses', unset: { value: undefined, label: 'Choose…' } },
  { role: 'amount', label: 'Amounts', unset: { value: undefined, label: 'Choose…' } },
  { role: 'name', label: 'Names', unset: { value: 'none', label: 'None' } },
  { role: 'memo', label: 'Memos', unset: { value: 'none', label: 'None' } },
] as const
type Role = (typeof ROLES)[number]

const props = defineProps<{
  source: { file: string; asset: string | undefined; network?: string }
  initial: ListChoice
  action: (choice: ListChoice) => unknown
}>()
const emit = defineEmits<{ close: [] }>()

const holdings = useHoldings()
const choice = shallowRef(props.initial)
/** The last table that could be made stays in view, so that a choice that is refused can be taken back. */
const table = shallowRef<ListTable>()
const preview = useQuery(
  async () => (table.value = await call('payment.previewFile', { ...props.source, ...choice.value })),
  { refresh: choice },
)

const ticker = computed(() => holdings.assetOf(props.source.asset).ticker)
const doubt = computed(() => preview.error?.message ?? table.value?.question?.message)
const options = computed(() =>
  (table.value?.columns ?? []).map((column, index) => ({ value: index + 1, label: columnTitle(column) })),
)

function columnOf({ role, unset }: Role) {
  const found = table.value!.columns.findIndex((column) => column.role === role) + 1
  return choice.value[`${role}Column`] ?? (found || unset.value)
}

/** A column has one role, so it gives up any other that was chosen for it. */
function choose({ role }: Role, column: string | number | undefined) {
  const kept = Object.entries(choice.value).filter(([, chosen]) => chosen === 'none' || chosen !== column)
  choice.value = { ...Object.fromEntries(kept), [`${role}Column`]: column }
}

const acceptsUnits = computed({
  get: () => table.value!.units.every((unit) => choice.value.ignoreUnits?.includes(unit)),
  set: (accepts) =>
    (choice.value = { ...choice.value, ignoreUnits: accepts ? [...table.value!.units] : undefined }),
})

async function submit() {
  await preview.reload()
  const field = table.value?.question?.field
  if (field === 'ignoreUnits')
    refuse(
      field,
      `Confirm that the amounts are in ${ticker.value}, or cancel and change the asset or the list.`,
    )
  if (field) refuse(field, 'Choose a column.')
  await props.action(choice.value)
}
</script>

<template>
  <FormDialog
    title="Which column is which?"
    submit="Review payments"
    :action="submit"
    :disabled="!table"
    wide
    @close="emit('close')"
  >
    <QueryResult v-if="!table" :query="preview" />
    <template v-else>
      <NoticeBox v-if="doubt" tone="warn" role="status">{{ doubt }}</NoticeBox>
      <ListPreview :table />
      <div class="roles">
        <SelectField
          v-for="each in ROLES"
          :key="each.role"
          :model-value="columnOf(each)"
          :label="each.label"
          :name="`${each.role}Column`"
          :options="[each.unset, ...options]"
          @update:model-value="choose(each, $event)"
        />
      </div>
      <CheckField
        v-if="table.units.length > 0"
        v-model="acceptsUnits"
        :label="`Pay these figures in ${ticker}, although the list says ${table.units.join(' and ')}`"
        hint="Nothing is converted."
      />
    </template>
  </FormDialog>
</template>

<style scoped>
.roles {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: var(--space-3);
}
</style>
