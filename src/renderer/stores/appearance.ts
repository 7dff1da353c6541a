import { defineStore } from 'pinia'
import { computed, ref, watchEffect } from 'vue'
import { useSettings } from './settings.ts'

export const useAppearance = defineStore('appearance', () => {
  const settings = useSettings()
  const system = matchMedia('(prefers-color-scheme: dark)')
  const systemIsDark = ref(system.matches)
  system.addEventListener('change', ({ matches }) => (systemIsDark.value = matches))

  const dark = computed(() => {
    const theme = settings.get('ui.theme')
    return theme === 'dark' || (theme !== 'light' && systemIsDark.value)
  })
  watchEffect(() => (document.documentElement.dataset.theme = dark.value ? 'dark' : 'light'))

  return { dark }
})
