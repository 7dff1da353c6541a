<script setup lang="ts" generic="Row">
import { useVirtualizer } from '@tanstack/vue-virtual'
import { computed, useTemplateRef, watch } from 'vue'

const OVERSCAN = 8

/** Draws only the rows in view. Its owner gives it a height, and hears when the end is near. */
const props = defineProps<{ label: string; rows: readonly Row[]; rowHeight: number }>()
const emit = defineEmits<{ end: [] }>()
defineSlots<{ default(props: { row: Row }): unknown }>()

const scroller = useTemplateRef('scroller')
const virtualizer = useVirtualizer(
  computed(() => ({
    count: props.rows.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => props.rowHeight,
    overscan: OVERSCAN,
  })),
)
const items = computed(() =>
  virtualizer.value.getVirtualItems().filter(({ index }) => index < props.rows.length),
)

watch(
  () => items.value.at(-1)?.index === props.rows.length - 1 && props.rows.length,
  (atEnd) => atEnd && emit('end'),
)
</script>

<template>
  <div ref="scroller" class="scroller" role="group" :aria-label="label" tabindex="0">
    <ul :style="{ height: `${rows.length * rowHeight}px` }">
      <li
        v-for="{ index, start } in items"
        :key="index"
        :aria-posinset="index + 1"
        :aria-setsize="rows.length"
        :style="{ top: `${start}px`, height: `${rowHeight}px` }"
      >
        <slot :row="rows[index]!" />
      </li>
    </ul>
  </div>
</template>

<style scoped>
.scroller {
  overflow-y: auto;
  outline-offset: -2px;
}

ul {
  position: relative;
  padding: 0;
  list-style: none;
}

li {
  position: absolute;
  width: 100%;
}

li + li {
  border-top: 1px solid var(--line);
}
</style>
