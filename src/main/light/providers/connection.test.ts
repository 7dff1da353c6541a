import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer as createHttpsServer } from 'node:https'
import { networkInterfaces } from 'node:os'
import { join } from 'node:path'
import { getCACertificates, setDefaultCACertificates } from 'node:tls'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { closing, joinLight, serve, syncedLight } from '../../../../test/support/light-nodes.ts'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { SignedChain } from '../../../../test/support/signed-chain.ts'
import { socksProxy } from '../../../../test/support/socks.ts'
import { TestGateway } from '../../../../test/support/test-gateway.ts'
import { providerUrl, proxyUrl } from './address.ts'

let chain
beforeAll(() => {
  chain = new SignedChain()
  chain.idle(2)
})

describe('with a proxy', () => {
  it('joins and syncs through it, and leaves names for it to resolve', async () => {
    const [gateway, proxy] = [await serve(chain), await socksProxy()]
    const light = await syncedLight(gateway.invite(chain.tip, [`ws://localhost:${gateway.port}`]), {
      proxy: proxy.url,
    })
    expect(light.status().state).toBe('verified')
    expect(proxy.asked).toEqual(['localhost', 'localhost'])
  })

  it('never connects directly when the proxy is down, nor keeps an earlier direct connection', async () => {
    const [gateway, proxy] = [await serve(chain), await socksProxy()]
    const light = await syncedLight(gateway)
    const greetings = gateway.asked('hello').length
    proxy.close()
    light.reconfigure({ proxy: proxy.url })
    await expect(light.sync()).rejects.toThrow(/could not be reached through the proxy/)
    await expect(light.submit(Uint8Array.of(1))).rejects.toMatchObject({ code: 'no_provider' })
    await expect(joinLight(gateway, { proxy: proxy.url })).rejects.toMatchObject({ code: 'no_provider' })
    expect(gateway.asked('hello')).toHaveLength(greetings)
  })
})

const hasIPv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1')

describe.skipIf(!hasIPv6)('at [::1]', () => {
  it('a proxy is reached, and is given an IPv6 provider as an address', async () => {
    const [gateway, proxy] = [await serve(chain), await socksProxy('::1')]
    const invite = gateway.invite(chain.tip, [`ws://[::1]:${gateway.port}`])
    expect((await syncedLight(invite, { proxy: proxy.url })).status().state).toBe('verified')
    expect(proxy.asked).toEqual(['an address', 'an address'])
  })

  it('a provider is reached', async () => {
    const gateway = closing(await new TestGateway(chain).listen({ host: '::1', port: 0 }))
    const light = await syncedLight(gateway.invite(chain.tip, [`ws://[::1]:${gateway.port}`]))
    expect(light.status().state).toBe('verified')
  })
})

const hasOpenssl = spawnSync('openssl', ['version']).status === 0

it.skipIf(!hasOpenssl)('uses wss:// with a certificate that it trusts, and with no other', async () => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratchFolder(), name))
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1'
  spawnSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert])
  const server = closing(createHttpsServer({ key: readFileSync(key), cert: readFileSync(cert) }))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const gateway = closing(await new TestGateway(chain).listen({ server }))
  await expect(joinLight(gateway)).rejects.toThrow(/self.signed certificate/)

  const usual = getCACertificates()
  onTestFinished(() => setDefaultCACertificates(usual))
  setDefaultCACertificates([readFileSync(cert, 'utf8')])
  expect((await syncedLight(gateway)).status().state).toBe('verified')
})

it('does not follow a provider of another network', async () => {
  const other = new SignedChain({ seed: 'other' })
  const [gateway, foreign] = [await serve(chain), await serve(other)]
  await expect(joinLight(gateway.invite(chain.tip, [foreign.url]))).rejects.toThrow(/serves another network/)
})

it('gives each address one spelling, and refuses what is not one', () => {
  expect(providerUrl(' HTTPS://Node.Example.org:443/sotto/websocket/ ')).toBe('wss://node.example.org/sotto')
  expect(proxyUrl('127.0.0.1:9050')).toBe('socks5h://127.0.0.1:9050')
  for (const text of ['', 'node.example.org', 'ftp://x', 'ws://user:secret@x', `ws://x/${'y'.repeat(300)}`]) {
    expect(() => providerUrl(text)).toThrow(/looks like wss/)
  }
  expect(() => proxyUrl('http://127.0.0.1:8080')).toThrow(/looks like socks5/)
})
