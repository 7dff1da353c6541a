import { defineConfig } from 'vitest/config'
import './test/support/no-public-dht.ts'

// Tests run on Node's own loader, like the workers and child processes that they start.
const project = (name: string, include: string[], testTimeout: number) => ({
  test: {
    name,
    include,
    testTimeout,
    hookTimeout: testTimeout,
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
})

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project('unit', ['src/**/*.test.ts', 'test/integration/**/*.test.ts'], 120_000),
      project('built', ['test/built/**/*.test.ts'], 180_000),
      project('keep', ['test/keep/**/*.test.ts'], 300_000),
      project('reach', ['test/reach/**/*.test.ts'], 600_000),
      project('cluster', ['test/cluster/**/*.test.ts'], 300_000),
      project('upgrade', ['test/upgrade/**/*.test.ts'], 300_000),
      project('faults', ['test/faults/**/*.test.ts'], 3_600_000),
      project('interop', ['test/interop/**/*.test.ts'], 600_000),
      project('install', ['test/install/**/*.test.ts'], 900_000),
    ],
  },
})
