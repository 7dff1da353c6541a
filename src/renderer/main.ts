import '@fontsource-variable/inter/wght.css'
import './styles/tokens.css'
import './styles/base.css'
import './styles/layout.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import { SottoError } from '../shared/errors.ts'
import { startListening } from './api.ts'
import { router } from './router.ts'
import AppRoot from './shell/AppRoot.vue'
import { useToasts } from './stores/toasts.ts'

const app = createApp(AppRoot).use(createPinia()).use(router)

app.config.errorHandler = (error) => {
  if (!(error instanceof SottoError)) console.error(error)
  useToasts().failed(error)
}

// A file dropped beside its target would otherwise replace the page.
for (const name of ['dragover', 'drop'] as const) {
  addEventListener(name, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault())
}

void router.isReady().then(() => {
  app.mount('#app')
  startListening()
})
