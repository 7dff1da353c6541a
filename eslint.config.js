import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import ts from 'typescript-eslint'

/** What each layer of src/main may import besides shared/. */
const LAYERS = {
  crypto: [],
  io: [],
  ledger: ['crypto'],
  verifier: ['ledger', 'crypto'],
  node: ['io', 'verifier', 'ledger', 'crypto'],
  light: ['io', 'verifier', 'ledger', 'crypto'],
  wallet: ['io', 'light', 'verifier', 'ledger', 'crypto'],
  tunnel: ['crypto'],
  services: ['io', 'tunnel', 'wallet', 'light', 'node', 'verifier', 'ledger', 'crypto'],
  app: ['io', 'services', 'tunnel', 'wallet', 'light', 'node', 'verifier', 'ledger', 'crypto'],
  hosts: ['app', 'io'],
}
/** These do no I/O, and take the clock and randomness as arguments. */
const PURE_LAYERS = ['crypto', 'ledger', 'verifier']
const NO_ELECTRON = {
  regex: '^electron(/|$)',
  message: 'Only hosts/electron/, index.ts and preload/ use Electron.',
}
const NO_TEST_CODE = {
  regex: '^(\\.\\./)+(test|e2e|bench)/',
  message: 'Product code does not import test code.',
}
const NO_IO = { regex: '^(node:(?!crypto$)|better-sqlite3|ws$)', message: 'This layer does no I/O.' }

const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names.join('|')})/`, message })

const restrict = (files, patterns) => ({
  files,
  ignores: ['**/*.test.ts'],
  rules: { 'no-restricted-imports': ['error', { patterns: [NO_TEST_CODE, ...patterns] }] },
})

function direction(layer) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !LAYERS[layer].includes(other))
  return folders([...forbidden, 'renderer', 'preload'], `Imports point one way; see docs/architecture.md.`)
}

export default ts.config(
  { ignores: ['out', 'dist', '.tools', 'test-results', '**/target', 'src/main/crypto/kernel/generated'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/essential'],
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/renderer/**', 'e2e/**'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
    rules: { 'vue/no-v-html': 'error' },
  },
  ...Object.keys(LAYERS).map((layer) =>
    restrict(
      [`src/main/${layer}/**`],
      [direction(layer), NO_ELECTRON, ...(PURE_LAYERS.includes(layer) ? [NO_IO] : [])],
    ),
  ),
  restrict(['src/main/hosts/electron/**'], [direction('hosts')]),
  restrict(
    ['src/shared/**'],
    [folders(['main', 'renderer', 'preload'], 'shared/ stands alone.'), NO_ELECTRON, NO_IO],
  ),
  restrict(
    ['src/renderer/**'],
    [folders(['main', 'preload'], 'The renderer imports only shared/.'), NO_ELECTRON, NO_IO],
  ),
  {
    files: PURE_LAYERS.map((layer) => `src/main/${layer}/**`),
    ignores: ['**/*.test.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Take the clock as an argument.' },
        { object: 'Math', property: 'random', message: 'Take randomness as an argument.' },
      ],
    },
  },
)
