import { defineConfig } from '@playwright/test'
import './test/support/no-public-dht.ts'

// The tests drive the built program, so run "npm run build" first.
export default defineConfig({
  testDir: 'e2e',
  testIgnore: 'keep/**',
  fullyParallel: true,
  workers: 2,
  timeout: 240_000,
  expect: { timeout: 45_000 },
  reporter: 'list',
  forbidOnly: true,
  // Node runs the product's own TypeScript, as it does in the other tests.
  build: { external: ['**/src/**', '**/test/support/**'] },
})
