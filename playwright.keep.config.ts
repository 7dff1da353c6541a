import { defineConfig } from '@playwright/test'
import base from './playwright.config.ts'

// The accidents that a network must outlive, played through the window.
export default defineConfig({ ...base, testDir: 'e2e/keep', testIgnore: [] })
