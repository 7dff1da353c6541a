import { readonly, ref } from 'vue'

const clock = ref(Date.now())
setInterval(() => (clock.value = Date.now()), 1000)

/** The time in milliseconds, ticking once a second, for ages and countdowns. */
export const now = readonly(clock)

/** A source that changes at this interval, for what no event announces. */
export const every = (seconds: number) => () => Math.floor(clock.value / (seconds * 1000))
