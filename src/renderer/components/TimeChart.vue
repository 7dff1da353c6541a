<script setup lang="ts">
import uPlot from 'uplot'
import 'uplot/dist/uPlot.min.css'
import { onMounted, onUnmounted, ref, useTemplateRef, watch } from 'vue'
import { formatDate, formatDateTime, formatExactTime, formatTime } from '../../shared/time.ts'
import { useAppearance } from '../stores/appearance.ts'

/** Floats only place the marks; what is read out under the pointer is each point's exact `text`. */
interface ChartPoint {
  time: string | number
  value: number
  text: string
}

const DAY_SECONDS = 86_400
const WHOLE_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000]
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 })

const props = withDefaults(
  defineProps<{ label: string; points: ChartPoint[]; shape?: 'line' | 'steps' | 'bars'; height?: number }>(),
  { shape: 'line', height: 150 },
)
const appearance = useAppearance()
const holder = useTemplateRef('holder')
const pointed = ref<ChartPoint>()
let plot: uPlot | undefined

/** A canvas cannot read a token, so the element resolves it. */
function colour(element: HTMLElement, token: string) {
  element.style.color = `var(${token})`
  return getComputedStyle(element).color
}

function timeLabel(seconds: number, step: number) {
  if (step >= DAY_SECONDS) return formatDate(seconds * 1000).replace(/ \d+$/, '')
  return (step >= 60 ? formatTime : formatExactTime)(seconds * 1000)
}

/** Keeps the first and last marks clear of the edges, and gives a single moment some width. */
function withMargin(first: number, last: number): uPlot.Range.MinMax {
  const margin = first === last ? 1 : (last - first) * (props.shape === 'bars' ? 0.03 : 0)
  return [first - margin, last + margin]
}

function options(element: HTMLElement): uPlot.Options {
  const axis = {
    stroke: colour(element, '--text-muted'),
    font: '11px "Inter Variable"',
    ticks: { show: false },
  }
  const accent = colour(element, '--accent')
  const paths = {
    line: uPlot.paths.linear?.(),
    steps: uPlot.paths.stepped?.({ align: 1 }),
    bars: uPlot.paths.bars?.({ size: [0.7, 14, 2] }),
  }
  return {
    width: element.clientWidth,
    height: props.height,
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      x: { range: (_plot, first, last) => withMargin(first, last) },
      y: { range: (_plot, low, high) => [Math.min(0, low), high > 0 ? high * 1.1 : 1] },
    },
    axes: [
      {
        ...axis,
        size: 26,
        space: 72,
        grid: { show: false },
        values: (_plot, splits, _axis, _space, step) => splits.map((split) => timeLabel(split, step)),
      },
      {
        ...axis,
        size: 54,
        ...(props.shape === 'bars' && { incrs: WHOLE_STEPS }),
        grid: { stroke: colour(element, '--line'), width: 1 },
        values: (_plot, splits) => splits.map((split) => compact.format(split)),
      },
    ],
    series: [
      {},
      {
        stroke: accent,
        fill: props.shape === 'bars' ? accent : accent.replace('rgb(', 'rgba(').replace(')', ', 0.1)'),
        width: props.shape === 'bars' ? 0 : 2,
        paths: paths[props.shape],
        points: { show: false },
      },
    ],
    hooks: { setCursor: [({ cursor }) => (pointed.value = props.points[cursor.idx ?? -1])] },
  }
}

const series = (): uPlot.AlignedData => [
  props.points.map((point) => new Date(point.time).getTime() / 1000),
  props.points.map((point) => point.value),
]

function draw() {
  plot?.destroy()
  plot = holder.value ? new uPlot(options(holder.value), series(), holder.value) : undefined
}

const resizes = new ResizeObserver(([entry]) => {
  if (entry) plot?.setSize({ width: entry.contentRect.width, height: props.height })
})

onMounted(() => {
  draw()
  if (holder.value) resizes.observe(holder.value)
})
onUnmounted(() => {
  resizes.disconnect()
  plot?.destroy()
})
watch(() => appearance.dark, draw, { flush: 'post' })
watch(
  () => props.points,
  () => plot?.setData(series()),
)
</script>

<template>
  <div class="chart" role="img" :aria-label="`${label}. Latest: ${points.at(-1)?.text ?? 'nothing yet'}`">
    <p v-if="pointed" class="readout figures">
      <strong>{{ pointed.text }}</strong> <span class="muted">{{ formatDateTime(pointed.time) }}</span>
    </p>
    <div ref="holder" class="holder" />
  </div>
</template>

<style scoped>
.chart {
  position: relative;
}

.holder {
  overflow: hidden;
}

.readout {
  position: absolute;
  top: -10px;
  right: 0;
  z-index: 1;
  padding: 2px var(--space-2);
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--surface);
  font-size: var(--text-xs);
  pointer-events: none;
}
</style>
