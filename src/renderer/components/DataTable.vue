<script setup lang="ts">
/**
 * The slot holds the rows. A column is its heading; one that starts with ">" is set to the right, and
 * one in brackets is named only for screen readers. Cells take the classes `number`, `fit` and `name`.
 */
defineProps<{ label: string; columns: readonly string[] }>()
</script>

<template>
  <div class="data-table" role="group" :aria-label="label" tabindex="0">
    <table>
      <thead>
        <tr>
          <th v-for="column in columns" :key="column" scope="col" :class="{ number: column[0] === '>' }">
            <span :class="{ 'visually-hidden': column[0] === '(' }">{{
              column.replace(/^>|^\((.*)\)$/, '$1')
            }}</span>
          </th>
        </tr>
      </thead>
      <tbody>
        <slot />
      </tbody>
    </table>
  </div>
</template>

<style>
.data-table {
  position: relative;
  overflow: auto;
  outline-offset: -2px;
}

.data-table table {
  width: 100%;
  border-collapse: collapse;
}

.data-table :is(th, td) {
  padding: 9px var(--space-2);
  text-align: left;
}

.data-table :is(th, td):first-child {
  padding-left: var(--table-inset, var(--space-5));
}

.data-table :is(th, td):last-child {
  padding-right: var(--table-inset, var(--space-5));
}

.dialog .data-table {
  --table-inset: 0;
}

.data-table th {
  color: var(--text-muted);
  font-size: var(--text-xs);
  font-weight: 550;
  white-space: nowrap;
}

.data-table td {
  border-top: 1px solid var(--line);
}

.data-table .number {
  font-variant-numeric: tabular-nums;
  text-align: right;
}

.data-table .fit {
  width: 1%;
  white-space: nowrap;
}

/* Takes the width that is left and no more, so that a long name is cut instead of widening the table. */
.data-table .name {
  width: 40%;
  min-width: 130px;
  max-width: 0;
}
</style>
