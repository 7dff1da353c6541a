import { readdirSync, readFileSync, readlinkSync } from 'node:fs'
import { findCometBft } from '../../src/main/node/comet/program.ts'
import { PASSWORD, withWallet } from '../support/app.ts'
import { callApi, cliAt } from '../support/cli.ts'
import { until } from '../support/until.ts'

const found = await findCometBft(null)
if (!found.path) throw new Error(found.advice)
export const COMETBFT = found.path

const orNothing = (read) => {
  try {
    return read()
  } catch {
    return ''
  }
}

/** The CometBFT processes that run on a home. Linux only. */
export const enginesOf = (home) =>
  readdirSync('/proc').filter((pid) => {
    const [program, , , folder] = orNothing(() => readFileSync(`/proc/${pid}/cmdline`, 'utf8')).split('\0')
    return program === COMETBFT && folder?.startsWith(home)
  })

/** Both ends of every TCP socket of a process, as the kernel writes them. */
export function socketsOf(pid) {
  const inodes = readdirSync(`/proc/${pid}/fd`).map(
    (fd) => /(?<=^socket:\[)\d+/.exec(orNothing(() => readlinkSync(`/proc/${pid}/fd/${fd}`)))?.[0],
  )
  const rows = ['tcp', 'tcp6'].flatMap((table) =>
    orNothing(() => readFileSync(`/proc/net/${table}`, 'utf8')).split('\n'),
  )
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter((row) => row.length > 9 && inodes.includes(row[9]))
    .map(([, local, remote]) => ({ local, remote }))
}

export async function getJson(url, path) {
  return (await fetch(`${url.replace(/^ws/, 'http')}${path}`)).json()
}

/** One validator: `sotto node run` in a process of its own, with CometBFT under it. */
class Validator {
  constructor(home) {
    this.home = home
  }

  /** `options` are those of `cliAt`. */
  async start(options = {}) {
    this.process = cliAt(this.home, options).start(['--rpc-port', '0', 'node', 'run'])
    this.gateway = await this.process.line('gateway')
    this.invite = await this.process.line('invite')
    this.api = await this.process.line('api')
  }

  call(method, params) {
    return callApi(this, method, params)
  }

  async height() {
    return (await getJson(this.gateway, '/v1/head')).height
  }

  async block(height) {
    await until(async () => (await this.height()) >= height, `block ${height}`)
    return getJson(this.gateway, `/v1/blocks/${height}`)
  }

  async stop(signal = 'SIGTERM') {
    const outcome = await this.process?.stop(signal)
    await until(() => enginesOf(this.home).length === 0, 'CometBFT to end with its parent')
    return outcome
  }
}

/** Holds the ceremony, and starts no validator. The supply is restored from `phrase`. */
export async function foundCluster(count, terms, peerAddress = '127.0.0.1:0', options = {}) {
  const name = 'Cluster'
  const founders = []
  for (let i = 0; i < count; i++) founders.push(await withWallet('operator', options))
  const requests = []
  for (const [i, { ask }] of founders.entries()) {
    requests.push((await ask('ceremony.request', { name, validatorName: `V${i}`, peerAddress })).file.base64)
  }
  const { file, fingerprint } = await founders[0].ask('ceremony.assemble', {
    name,
    requests,
    supply: '1000000',
    password: PASSWORD,
    ...terms,
  })
  const inspections = []
  for (const { call, close } of founders) {
    inspections.push(await call('ceremony.inspect', { file: file.base64 }))
    await call('ceremony.start', { file: file.base64 })
    await close()
  }
  const validators = founders.map(({ home }) => new Validator(home))
  return { validators, fingerprint, inspections, phrase: founders[0].phrase }
}

export async function startCluster(...founding) {
  const cluster = await foundCluster(...founding)
  await Promise.all(cluster.validators.map((validator) => validator.start()))
  return cluster
}

/** A light node that uses these validators' gateways, with a new wallet or one restored from `phrase`. */
export async function lightMember(validators, phrase = undefined) {
  const member = await withWallet('new')
  if (phrase) await member.call('wallet.restore', { name: 'rich', password: PASSWORD, secret: phrase })
  const ask = (method, params = {}) => member.call(method, { wallet: phrase ? 'rich' : 'new', ...params })
  await member.call('network.join', { link: (await validators[0].call('network.invite')).link })
  for (const { gateway } of validators.slice(1)) await member.call('provider.add', { url: gateway })
  await ask('wallet.sync')
  return { ...member, ask, address: (await ask('address.get')).address }
}
