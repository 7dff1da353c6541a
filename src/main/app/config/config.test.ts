import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { until } from '../../../../test/support/until.ts'
import { Config } from './config.ts'

function withFile(name, content, sources = {}) {
  const home = scratchFolder()
  writeFileSync(join(home, name), content)
  return new Config({ home, ...sources })
}
const sourceOf = (config, key) => config.describe().find((setting) => setting.key === key).source

const FILES = {
  'config.toml': '# mine\nproviders = ["wss://a.example"]\n\n[log]\nlevel = "debug" # loud\n',
  'config.yaml': '# mine\nproviders:\n  - wss://a.example\nlog:\n  level: debug # loud\n',
  'config.json': '{"providers": ["wss://a.example"], "log.level": "debug"}',
}

describe('configuration', () => {
  it('lets flags beat variables, variables the file, and the file the defaults', () => {
    const config = withFile('config.toml', '[rpc]\nport = 1\n[node]\nport = 2\n[cometbft]\nport = 3\n', {
      environment: { SOTTO_RPC_PORT: '10', SOTTO_NODE_PORT: '20' },
      flags: { 'rpc.port': '100' },
    })
    const keys = ['rpc.port', 'node.port', 'cometbft.port', 'log.level']
    expect(keys.map((key) => config.values[key])).toEqual([100, 20, 3, 'info'])
    expect(keys.map((key) => sourceOf(config, key))).toEqual(['flag', 'environment', 'file', 'default'])
    expect(() => config.set('node.port', 5)).toThrow(/SOTTO_NODE_PORT/)
  })

  it.each(Object.entries(FILES))('reads and edits %s, keeping its comments', (name, content) => {
    const config = withFile(name, content)
    expect(config.values).toMatchObject({ providers: ['wss://a.example'], 'log.level': 'debug' })
    config.set('ui.theme', 'dark')
    config.set('log.level', 'warn')
    config.set('providers', null)
    config.set('ui.tray', 'no')
    expect(new Config({ home: '', file: config.path }).values).toMatchObject({
      providers: [],
      'log.level': 'warn',
      'ui.theme': 'dark',
      'ui.tray': false,
    })
    expect(readFileSync(config.path, 'utf8').includes('# loud')).toBe(name !== 'config.json')
  })

  it('makes the file on the first change, and sets and clears every kind of value', () => {
    const config = new Config({ home: scratchFolder() })
    const changes = { 'rpc.port': 9, providers: ['ws://b.example'], 'rpc.host': '::1', proxy: 'socks5://p:1' }
    for (const [key, value] of Object.entries(changes)) config.set(key, value)
    expect(new Config({ home: '', file: config.path }).values).toMatchObject(changes)
    for (const key of Object.keys(changes)) config.set(key, null)
    expect(config.describe().every(({ source }) => source === 'default')).toBe(true)
  })

  it('takes an IPv6 address to listen on with or without brackets', () => {
    const { values } = withFile('config.json', '{"rpc.host": "[::1]", "node.host": "::1"}')
    expect(values).toMatchObject({ 'rpc.host': '::1', 'node.host': '::1' })
  })

  it('suggests the right key or variable', () => {
    expect(() => withFile('config.toml', '[log]\nlevle = "info"')).toThrow(/Did you mean "log.level"/)
    expect(() => withFile('config.json', '{"rpc_port": 1}')).toThrow(/Did you mean "rpc.port"/)
    const environment = { SOTTO_LOGLEVEL: 'info' }
    expect(() => new Config({ home: scratchFolder(), environment })).toThrow(/Did you mean SOTTO_LOG_LEVEL/)
  })

  it('names a bad value, and writes nothing', () => {
    const config = withFile('config.toml', FILES['config.toml'])
    expect(() => config.set('rpc.port', 70000)).toThrow(/must be a whole number from 0 to 65535/)
    expect(readFileSync(config.path, 'utf8')).toBe(FILES['config.toml'])
    expect(() => withFile('config.yaml', 'log: [')).toThrow(/config.yaml cannot be read/)
    expect(() => withFile('config.json', '{"proxy": 1,}')).toThrow(/cannot be read: .*line 1 column 13/)
    expect(() => withFile('config.json', '['.repeat(60_000))).toThrow(/nests deeper than 32/)
    expect(() => withFile('config.toml', '#'.repeat(70_000))).toThrow(/larger than 64 KiB/)
  })

  it('reads UTF-16 and no-break spaces, and does not guess at a code page', () => {
    const text = '[cometbft]\r\npath\u00a0= "/opt/café"\r\n'
    expect(withFile('config.toml', Buffer.from(`\ufeff${text}`, 'utf16le')).values['cometbft.path']).toBe(
      '/opt/café',
    )
    expect(() => withFile('config.toml', Buffer.from(text, 'latin1'))).toThrow(/Save it as UTF-8/)
  })

  it("hides a proxy's password", () => {
    const config = withFile('config.json', '{"proxy": "socks5://me:hunter2@127.0.0.1:9050"}')
    expect(JSON.stringify(config.describe())).not.toContain('hunter2')
  })

  it('follows the file, and keeps the old values while it is invalid', async () => {
    const config = withFile('config.toml', FILES['config.toml'])
    const errors = []
    const stop = config.watch((error) => errors.push(error))
    writeFileSync(config.path, '[log]\nlevel = "loud"')
    await until(() => errors.length > 0)
    expect(config.values['log.level']).toBe('debug')
    writeFileSync(config.path, '[log]\nlevel = "error"')
    await until(() => config.values['log.level'] === 'error')
    stop()
  })
})
