import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { afterAll, describe, expect, it } from 'vitest'
import { CLI_PASSWORD, cliAt } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'
import { until } from '../support/until.ts'

const errorOf = ({ code, stdout }) => [code, JSON.parse(stdout).error.code]

describe('the whole job through the command line', () => {
  const [founder, member] = [cliAt(), cliAt()]
  let node, phrase, address, founderAddress, owed
  afterAll(() => node?.stop())

  it('founds a network, invites a member, and pays both ways', async () => {
    ;[, { phrase }] = await Promise.all([
      founder.json('wallet', 'create', 'f'),
      member.json('wallet', 'create', 'm'),
    ])
    await founder.json('network', 'found', 'Our Co-op', '--wallet', 'f', '--supply', '10000')
    node = founder.start(['node', 'run'])
    await member.json('network', 'join', await node.line('invite'))
    ;({ address } = await member.json('address', '--wallet', 'm'))
    ;({ address: founderAddress } = await founder.json('address', '--wallet', 'f'))

    await founder.json(
      'pay',
      address,
      '12.5',
      '--wallet',
      'f',
      '--memo',
      'For the \u001b[31mhall',
      '--yes',
      '--wait',
    )
    const back = await member.json('pay', founderAddress, '2', '--wallet', 'm', '--yes', '--wait')
    expect(back).toMatchObject({ status: 'confirmed', id: expect.stringMatching(/^[0-9a-f]{64}$/) })
    owed = 10.5 - Number(back.fee)
  })

  it('stops cleanly on SIGTERM, and has everything after a restart', async () => {
    expect(await node.stop()).toMatchObject({ code: 0, stderr: '' })
    const offline = await member.run(['--json', 'balance', '--wallet', 'm'])
    expect(offline.stderr).toMatch(/may be out of date/)
    expect(Number(JSON.parse(offline.stdout).spendable)).toBeCloseTo(owed, 8)
    expect((await member.run(['status'])).stdout).toMatch(
      /^Ledger: +Reconnecting.* · verified to block \d+ · \w/m,
    )

    node = founder.start(['node', 'run'])
    await node.line('invite')
    const { data } = await member.json('history', '--wallet', 'm')
    expect(data.map(({ amount, memo }) => [amount, memo])).toEqual([
      ['-2', ''],
      ['12.5', 'For the \u001b[31mhall'],
    ])
    const { stdout } = await founder.run(['history'])
    expect(stdout).toMatch(/^TIME +KIND +STATUS +AMOUNT/)
    expect(stdout).not.toContain('\u001b')
    expect(stdout).toMatch(/^\d+ \w{3} \d{4}, \d\d:\d\d:\d\d +genesis +confirmed +10,000 /m)
  })

  it('takes local times, and the whole of the day that ends a range', async () => {
    const [{ time }] = (await founder.json('history')).data
    const timeZone = 'Asia/Kolkata'
    const [day, clock] = new Date(time).toLocaleString('sv', { timeZone }).split(' ')
    const args = ['--json', 'history', '--from', `${day} ${clock}`, '--to', day]
    const { data } = JSON.parse((await founder.run(args, { env: { TZ: timeZone } })).stdout)
    expect(data[0].time).toBe(time)
  })

  it('sums up a home without a password', async () => {
    const { stdout } = await member.run(['status'], { env: { SOTTO_PASSWORD: undefined } })
    expect(stdout).toMatch(/^Sotto: +Not running.*\nWallets: +m \(closed\)\n\nNetwork: +Our Co-op/m)
    expect(stdout).toMatch(/^Ledger: +Verified to block \d+ · \d+ s ago$/m)
    expect(stdout).toMatch(/^Providers: +ws:\S+ \(connected, primary/m)
    expect(await founder.json('status')).toMatchObject({
      running: true,
      networks: [{ name: 'Our Co-op', founder: true, node: { running: true } }],
    })
  })

  it('restores from four letters of each word on standard input', async () => {
    const onSteel = phrase.toUpperCase().replace(/(\w{4})\w+/g, '$1')
    expect((await member.run(['wallet', 'restore', 'again'], { input: `${onSteel}\n` })).code).toBe(0)
    expect(Number((await member.json('balance', '--wallet', 'again')).spendable)).toBeCloseTo(owed, 8)
  })

  it('shows a file of payments without sending, and pays one key only once', async () => {
    const file = join(scratchFolder(), 'pay.csv')
    writeFileSync(file, `Amount;Address;Memo\r\n1,5;${address};One\r\n`)
    const plan = await founder.json('pay', '--file', file, '--wallet', 'f', '--dry-run')
    expect(plan.payments).toMatchObject([{ address, amount: '1.5', memo: 'One' }])
    const pay = () => founder.json('pay', address, '1', '--yes', '--wait', '--idempotency-key', 'k')
    expect((await pay()).id).toBe((await pay()).id)
    expect((await founder.json('payment', 'list')).data).toHaveLength(2)
  })

  it('names the flags that settle a doubtful list, and shows how it read the columns', async () => {
    const file = join(scratchFolder(), 'pay.csv')
    writeFileSync(file, `Address;Gross;Net (€)\n${address};1500;1200\n`)
    const review = (...flags) => founder.run(['pay', '--file', file, '--dry-run', ...flags])
    expect(await review()).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/"Gross".*--amount-column/s),
    })
    expect((await review('--amount-column', 'C')).stderr).toMatch(/"€".*--asset.*--ignore-units/s)
    const { stdout } = await review('--amount-column', 'C', '--ignore-units', '€')
    expect(stdout).toMatch(/amount: +1,200 .*B +Gross +not used\n +C +Net \(€\) +amount\n.*as they stand/s)
  })

  it('warns of a repeat, and refuses arguments that would pay something else', async () => {
    expect((await founder.run(['pay', address, '1', '--dry-run'])).stdout).toMatch(
      /same payment was already made/,
    )
    expect((await founder.run(['pay', '1', address])).stderr).toMatch(/address first/)
    const otherAsset = await founder.run(['pay', `sotto:${address}?amount=5`, '--asset', 'ab'.repeat(32)])
    expect(otherAsset).toMatchObject({ code: 2, stderr: expect.stringMatching(/This link asks for 5 /) })
  })

  it('stakes and lists the position', async () => {
    const [validator] = (await founder.json('validators')).data
    await founder.json('stake', 'add', validator.id, '5', '--wallet', 'f', '--yes', '--wait')
    expect((await founder.json('stake', 'list', '--wallet', 'f')).data.map(({ staked }) => staked)).toContain(
      '5',
    )
  })

  it('exits 1 when it refuses and 2 on bad usage or unreadable input', async () => {
    const attempt = async (args, env = {}) => errorOf(await founder.run(['--json', ...args], { env }))
    expect(await attempt(['pay', address, '1'])).toEqual([1, 'not_confirmed'])
    expect(await attempt(['pay', address, '1', '--yes'], { SOTTO_PASSWORD: 'no' })).toEqual([
      1,
      'wrong_password',
    ])
    expect(await attempt(['pay', address, '1e3', '--yes'])).toEqual([1, 'invalid_amount'])
    expect(await attempt(['node', 'run'])).toEqual([1, 'home_in_use'])
    expect(await attempt(['balanse'])).toEqual([2, 'usage'])
    expect(await attempt(['verify', join(founder.home, 'absent')])).toEqual([2, 'unreadable_file'])
  })

  it('keeps secrets out of the log', () => {
    for (const { home } of [founder, member]) {
      const log = readdirSync(join(home, 'logs'))
        .map((name) => readFileSync(join(home, 'logs', name), 'utf8'))
        .join('')
      for (const secret of [CLI_PASSWORD, phrase, address, 'hall']) expect(log).not.toContain(secret)
    }
  })

  it('names a port that is taken, and starts again after being killed', async () => {
    await node.stop('SIGKILL')
    expect(existsSync(join(founder.home, 'control.json'))).toBe(true)
    const squatter = createServer().listen(0, '127.0.0.1')
    await once(squatter, 'listening')
    const { port } = squatter.address()
    const refused = await founder.run(['node', 'run', '--port', `${port}`])
    squatter.close()
    expect(refused).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`Port ${port} of 127.0.0.1 is taken`),
    })
    expect((await founder.json('pay', address, '1', '--yes')).status).toBe('confirmed')
  })
})

describe('the built program', () => {
  it('runs on the WebAssembly kernel, in its workers too', async () => {
    const folder = scratchFolder()
    const { ok, checks } = await cliAt(join(folder, 'absent')).json('--self-test')
    expect(readdirSync(folder)).toEqual([])
    const details = Object.fromEntries(checks.map(({ name, detail }) => [name, detail]))
    expect(ok).toBe(true)
    expect(details).toMatchObject({
      kernel: 'wasm',
      sodium: 'sodium-native',
      workers: expect.stringContaining('wasm'),
    })
  })

  it('makes a home that was named only to keep something in it', async () => {
    const folder = scratchFolder()
    const mistyped = cliAt(join(folder, 'hmoe'))
    for (const words of [['status'], ['balance'], ['node', 'run']]) {
      expect(errorOf(await mistyped.run(['--json', ...words]))).toEqual([2, 'no_home'])
    }
    expect(readdirSync(folder)).toEqual([])
    await mistyped.json('config', 'set', 'ui.theme', 'dark')
    expect((await mistyped.run(['status'])).stdout).toMatch(/^Wallets: +None.*\nNetwork: +None/m)
    // A folder of other things is no home either.
    expect((await cliAt(folder).run(['wallet', 'list'])).stderr).toContain(`no Sotto home at ${folder}.`)
    expect(readdirSync(folder)).toEqual(['hmoe'])
  })

  it('says where each setting came from, and reloads the log level while it runs', async () => {
    const cli = cliAt()
    const node = cli.start(['--rpc-port', '0', 'node', 'run'], { env: { SOTTO_UI_THEME: 'dark' } })
    await node.line('api')
    writeFileSync(join(cli.home, 'config.toml'), '[log]\nlevel = "debug"\n')
    const sources = async () =>
      Object.fromEntries((await cli.json('config', 'show')).data.map((row) => [row.key, row.source]))
    await until(async () => (await sources())['log.level'] === 'file')
    expect(await sources()).toMatchObject({ 'rpc.port': 'flag', 'ui.theme': 'environment', proxy: 'default' })
    await cli.run(['network', 'status'])
    await node.stop()
    const lines = readFileSync(join(cli.home, 'logs', 'sotto.1.log'), 'utf8')
      .trim()
      .split('\n')
    expect(lines.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ level: 'debug', code: 'no_network' }),
    )
  })
})
