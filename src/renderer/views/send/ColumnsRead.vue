<script setup lang="ts">
import { computed } from 'vue'
import type { ListColumn } from '../../../shared/api/payment-lists.ts'
import FactRow from '../../components/FactRow.vue'

/** Lines of a review, on how a list was read. */
const props = defineProps<{ columns: ListColumn[] }>()
const emit = defineEmits<{ change: [] }>()

const titlesOf = (role: ListColumn['role']) =>
  props.columns
    .filter((column) => column.role === role && (role !== null || column.heading !== ''))
    .map(({ letter, heading }) => heading || `column ${letter}`)
    .join(', ')

const others = computed(() =>
  (
    [
      ['address', 'Addresses'],
      ['name', 'Names'],
      ['memo', 'Memos'],
      [null, 'Not used'],
    ] as const
  )
    .filter(([role]) => titlesOf(role) !== '')
    .map(([role, label]) => `${label}: ${titlesOf(role)}`)
    .join(' · '),
)
</script>

<template>
  <FactRow label="Amounts from">
    <strong>{{ titlesOf('amount') }}</strong> ·
    <button type="button" class="link" aria-label="Change the columns" @click="emit('change')">Change</button>
    <p class="muted small">{{ others }}</p>
  </FactRow>
</template>
