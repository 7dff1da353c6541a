import { closest, distance } from 'fastest-levenshtein'
import { z } from 'zod'
import type { Setting } from '../../../shared/api/app.ts'
import { isDhtNode, parseRelay } from '../../../shared/dht-address.ts'
import { bareHost } from '../../../shared/host.ts'

interface Definition<Value> extends Pick<Setting, 'type' | 'choices' | 'description' | 'live'> {
  schema: z.ZodType<Value>
  initial: Value
  /** Completes "… must be". */
  expected: string
}

type Kind<Value> = Pick<Definition<Value>, 'type' | 'choices' | 'schema' | 'expected'>

const MAX_LIST = 32

const text = (pattern: RegExp, expected: string): Kind<string> => ({
  type: 'text',
  choices: [],
  schema: z.string().trim().max(500).regex(pattern),
  expected,
})
const whole = (min: number, max: number): Kind<number> => ({
  type: 'number',
  choices: [],
  schema: z.preprocess(
    (value) => (typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value),
    z.int().min(min).max(max),
  ),
  expected: `a whole number from ${min} to ${max}`,
})
const choice = <const Choice extends string>(...choices: [Choice, ...Choice[]]): Kind<Choice> => ({
  type: 'choice',
  choices,
  schema: z.string().trim().toLowerCase().pipe(z.enum(choices)),
  expected: `one of ${choices.join(', ')}`,
})
const listOf = ({ schema, expected }: Kind<string>): Kind<string[]> => ({
  type: 'list',
  choices: [],
  schema: z.preprocess(
    (value) => (typeof value === 'string' ? value.split(/[\s,]+/).filter(Boolean) : value),
    z.array(schema).max(MAX_LIST),
  ),
  expected: `a list of at most ${MAX_LIST}, each ${expected}`,
})
const onOff: Kind<boolean> = {
  type: 'switch',
  choices: [],
  schema: z.union([z.boolean(), z.string().trim().pipe(z.stringbool())]),
  expected: 'true or false',
}

const port = whole(0, 65535)
const hostText = text(/^([\w.:-]+|\[[\da-f:.]+\])$/i, 'a host name or IP address')
const host = { ...hostText, schema: hostText.schema.transform(bareHost) }
const gatewayUrl = text(/^(wss?|https?):\/\/[^\s/]\S*$/i, 'an address such as wss://node.example.org')
const checked = (isValid: (value: string) => unknown, expected: string): Kind<string> => ({
  ...text(/./, expected),
  schema: z.string().trim().toLowerCase().refine(isValid),
})

const setting = <Value>(kind: Kind<Value>, initial: NoInfer<Value>, description: string, live = false) =>
  ({ ...kind, initial, description, live }) satisfies Definition<Value>
const optional = <Value>(kind: Kind<Value>, description: string, live = false) =>
  setting<Value | null>(kind, null, description, live)

/** The one schema behind flags, variables, the file and the Settings screen. */
export const SETTINGS = {
  'log.level': setting(choice('error', 'warn', 'info', 'debug'), 'info', 'How much is logged.', true),
  providers: setting(listOf(gatewayUrl), [], 'Providers to use besides those of the invite.', true),
  proxy: optional(
    text(/^socks5h?:\/\/[^\s/]+\/?$/i, 'an address such as socks5://127.0.0.1:9050'),
    'A SOCKS5 proxy, such as Tor, for all traffic to providers.',
    true,
  ),
  'node.host': optional(host, 'The address that the gateway listens on. Loopback until it is shared.'),
  'node.port': optional(port, "The gateway's port. A free one is chosen and remembered if this is unset."),
  'node.publicUrl': optional(gatewayUrl, 'The address of this gateway that invites carry.', true),
  'dht.bootstrap': setting(
    listOf(checked(isDhtNode, 'of the form host:port')),
    [],
    'Nodes by which to enter the DHT, in place of its public ones.',
    true,
  ),
  'dht.relay': optional(
    checked(parseRelay, 'of the form key@host:port, as "sotto relay run" prints it'),
    'A relay for members whose routers allow no direct connection to this computer.',
    true,
  ),
  'rpc.port': optional(port, "The wallet API's port. The API is off until this is set."),
  'rpc.host': setting(host, '127.0.0.1', 'The address that the wallet API listens on.'),
  'wallet.autoLockMinutes': setting(
    whole(0, 10_080),
    10,
    'Locks a wallet after this many idle minutes; 0 for never.',
    true,
  ),
  'cometbft.path': optional(text(/./, 'a path'), 'The CometBFT program, if it is not on PATH.', true),
  'cometbft.port': optional(port, 'The port on which CometBFT meets its peers.'),
  'cometbft.peers': setting(
    listOf(
      text(
        /^[0-9a-f]{40}@([\w.:[\]-]+:\d+|dht:[0-9a-f]{64}(@[\w.-]+:\d+)?)$/i,
        'of the form id@host:port or id@dht:key',
      ),
    ),
    [],
    'CometBFT peers to dial besides those that the network names.',
  ),
  'ui.theme': setting(choice('system', 'light', 'dark'), 'system', 'Light or dark colours.', true),
  'ui.notifications': setting(onOff, true, 'Shows a desktop notification when money arrives.', true),
  'ui.tray': setting(onOff, true, 'Keeps the node running in the tray when the window is closed.', true),
}

export type SettingKey = keyof typeof SETTINGS
export type Values = { [Key in SettingKey]: (typeof SETTINGS)[Key]['initial'] }

export const SETTING_KEYS = Object.keys(SETTINGS) as SettingKey[]
export const isSettingKey = (key: string): key is SettingKey => Object.hasOwn(SETTINGS, key)

/** `node.publicUrl` is `SOTTO_NODE_PUBLIC_URL`. */
export const variableOf = (key: string) => `SOTTO_${key.replace(/\.|(?=[A-Z])/g, '_').toUpperCase()}`

/** The known name that `name` is probably a slip for. */
export function nearest(name: string, known: readonly string[], within: number): string | undefined {
  const plain = (word: string) => word.toLowerCase().replace(/[^a-z0-9]/g, '')
  const forms = known.map(plain)
  const best = closest(plain(name), forms)
  return distance(plain(name), best) <= within ? known[forms.indexOf(best)] : undefined
}
