// A small internet of network namespaces, inside a user namespace of its own. No interface leads out of it.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'

/** From the range that is kept for documentation. */
export const publicAddress = (n) => `198.51.100.${n}`

const PATH = `${process.env.PATH}:/usr/sbin:/sbin`
const enter = (pid) => ['nsenter', '--target', `${pid}`, '--user', '--net', '--preserve-credentials']

/** A namespace lasts as long as the `cat` in it, which ends when this process does. */
async function openNamespace([program, ...args]) {
  const holder = spawn(program, [...args, 'sh', '-c', 'echo && exec cat'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  await Promise.race([
    once(holder.stdout, 'data'),
    once(holder, 'exit').then(() => Promise.reject(new Error('This system allows no network namespaces.'))),
  ])
  const command = enter(holder.pid)
  const run = (args, input = '') =>
    execFileSync(command[0], [...command.slice(1), ...args], { input, encoding: 'utf8', env: { PATH } })
  const ip = (...lines) => run(['ip', '-batch', '-'], `${lines.join('\n')}\n`)
  ip('link set lo up')
  return { pid: holder.pid, command, run, ip, close: () => holder.stdin.end() }
}

/** A home router: it hides its hosts behind one address, and lets in only replies. */
const routerRules = (isStrict) => `
  flush ruleset
  table ip router {
    counter udp_out {}
    chain translate {
      type nat hook postrouting priority srcnat
      oifname "wan" masquerade ${isStrict ? 'fully-random' : ''}
    }
    chain input {
      type filter hook input priority filter
      iifname "wan" drop
    }
    chain forward {
      type filter hook forward priority filter; policy drop
      iifname "lan" meta l4proto udp counter name udp_out
      iifname "lan" accept
      ct state established,related accept
    }
  }`

export async function startInternet() {
  const backbone = await openNamespace(['unshare', '--map-root-user', '--net'])
  backbone.ip('link add name lan type bridge', 'link set lan up')
  const namespaces = [backbone]

  /** A new namespace, with a cable from its `wan` to the bridge of `parent`. */
  async function plugInto(parent, address) {
    const child = await openNamespace([...backbone.command, 'unshare', '--net'])
    const port = `port${namespaces.push(child)}`
    parent.ip(
      `link add name ${port} type veth peer name wan netns ${child.pid}`,
      `link set ${port} master lan up`,
    )
    child.ip(`address add ${address}/24 dev wan`, 'link set wan up')
    return child
  }

  /** Every house has the same private addresses, as real ones do. */
  async function house(n, { isStrict = false } = {}) {
    const router = await plugInto(backbone, publicAddress(n))
    router.ip('link add name lan type bridge', 'address add 192.168.1.1/24 dev lan', 'link set lan up')
    router.run(['sh', '-c', 'echo 1 > /proc/sys/net/ipv4/ip_forward'])
    router.run(['nft', '-f', '-'], routerRules(isStrict))
    return {
      async computer(last) {
        const host = await plugInto(router, `192.168.1.${last}`)
        host.ip('route add default via 192.168.1.1')
        return host
      },
      /** The kernel forgets the connections that it masqueraded under the old address. */
      moveTo: (next) => router.ip('address flush dev wan', `address add ${publicAddress(next)}/24 dev wan`),
      udpPacketsOut: () =>
        Number(/packets (\d+)/.exec(router.run(['nft', 'list', 'counter', 'ip', 'router', 'udp_out']))[1]),
    }
  }

  return {
    house,
    server: (n) => plugInto(backbone, publicAddress(n)),
    close: () => namespaces.forEach(({ close }) => close()),
  }
}
