import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'

export default defineConfig({
  main: {
    build: {
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          cli: 'src/main/hosts/cli/main.ts',
          worker: 'src/main/app/workers/worker.ts',
        },
        // Flat names, so that every chunk finds worker.js and ../renderer beside itself.
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    // A sandboxed preload is one CommonJS file that requires nothing but electron.
    build: {
      externalizeDeps: false,
      rolldownOptions: {
        input: { index: 'src/preload/index.ts', browser: 'src/preload/browser.ts' },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    plugins: [vue()],
    // The content security policy allows no data: URLs for fonts.
    // The password dictionary is large, and loads on demand from the disk.
    build: { assetsInlineLimit: 0, minify: true, chunkSizeWarningLimit: 1000 },
  },
})
