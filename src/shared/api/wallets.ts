import { z } from 'zod'
import { BackedUpNetwork, RestoredNetwork } from './copies.ts'
import {
  Count,
  Done,
  FileContent,
  Id,
  inWallet,
  Label,
  list,
  Name,
  ofWallet,
  SavedFile,
  Secret,
  task,
  Time,
} from './fields.ts'
import { read, write } from './method.ts'

export const WalletSummary = z.object({
  name: z.string(),
  state: z
    .enum(['closed', 'locked', 'unlocked'])
    .describe('A locked wallet syncs and can be read, but cannot sign'),
  hint: z.string(),
  watchOnly: z.boolean().nullable().describe('Null while the wallet is closed'),
})
export type WalletSummary = z.output<typeof WalletSummary>

const KeyKind = z.enum(['phrase', 'seed', 'xprv', 'secretKey', 'viewKey'])

export const KeyEntry = z.object({
  id: z.string(),
  name: z.string(),
  kind: KeyKind,
  hasSecondPassword: z.boolean(),
  since: Time.nullable().describe('Payments before this time were not looked for'),
})
export type KeyEntry = z.output<typeof KeyEntry>

export const ScanState = z.object({
  complete: z.boolean().describe('False while verified entries remain to be scanned or downloaded'),
  height: Count,
  scanned: Count,
  total: Count,
  since: Time.nullable().describe('Older payments were skipped'),
})
export type ScanState = z.output<typeof ScanState>

const since = Time.optional().describe('Skips payments before this time; none are skipped by default')
const keySource = {
  secret: Secret.describe('The recovery phrase, seed or key'),
  kind: KeyKind.default('phrase').describe('What the secret is'),
  passphrase: Secret.optional().describe("The phrase's optional BIP-39 passphrase"),
  since,
  keyPassword: Secret.optional().describe('A second password that spending will require'),
}
const words = z.literal([12, 24]).default(24).describe('How many words the phrase has')
const hint = Label.optional().describe('Stored in the clear, and shown before the password is asked')
const password = Secret
const key = Id.describe("A key entry's id")
const keyOrFirst = Id.optional().describe("A key entry's id; the first by default")

export const walletMethods = {
  'wallet.list': read('Lists the wallet files of this home.', {}, list(WalletSummary)),
  'wallet.newPhrase': write(
    'Makes a recovery phrase and stores nothing.',
    { words },
    z.object({ phrase: z.string() }),
  ),
  'wallet.create': write(
    'Creates a wallet, leaves it unlocked and returns its recovery phrase.',
    {
      name: Name,
      password,
      hint,
      words,
      phrase: Secret.optional().describe('A confirmed phrase from wallet.newPhrase'),
    },
    z.object({ phrase: z.string() }),
  ),
  'wallet.restore': write(
    'Makes a wallet from a phrase, seed, key or view key, and leaves it unlocked.',
    { name: Name, password, ...keySource, hint },
    WalletSummary,
  ),
  'wallet.open': write(
    'Checks the password and opens a wallet for syncing and reading, without unlocking it.',
    { ...ofWallet, password },
    WalletSummary,
  ),
  'wallet.unlock': write(
    'Opens a wallet and lets it sign until it is locked.',
    { ...ofWallet, password },
    WalletSummary,
  ),
  'wallet.lock': write('Forgets the spend keys. Syncing goes on.', ofWallet, WalletSummary),
  'wallet.close': write('Forgets all keys and releases the file.', ofWallet, Done),
  'wallet.touch': write('Tells the app that the user is active, which puts off auto-lock.', ofWallet, Done),
  'wallet.rename': write(
    'Renames a wallet.',
    { ...ofWallet, name: Name.describe('Its new name') },
    WalletSummary,
  ),
  'wallet.setHint': write(
    'Changes the password hint.',
    { ...ofWallet, hint: Label.describe(hint.description!) },
    WalletSummary,
  ),
  'wallet.changePassword': write(
    'Changes the password in one atomic step.',
    { ...ofWallet, password, newPassword: Secret, hint },
    Done,
  ),
  'wallet.backup': write(
    "Makes a backup, with this home's networks and the signing keys that the wallet operates, encrypted under the wallet's password.",
    { ...ofWallet, password, history: z.boolean().default(true) },
    z.object({ file: SavedFile, networks: z.array(BackedUpNetwork) }),
  ),
  'wallet.import': write(
    'Makes a wallet from a backup, and adds the networks in it that this home lacks.',
    { name: Name, password, file: FileContent },
    WalletSummary.extend({ networks: z.array(RestoredNetwork) }),
  ),
  'wallet.status': read('Says how far the wallet has scanned.', inWallet, ScanState),
  'wallet.sync': read(
    'Waits until the wallet has scanned all that the network has now.',
    { ...inWallet, task },
    ScanState,
  ),
  'wallet.rescan': write(
    'Scans again, from the first block or from a date.',
    { ...inWallet, since },
    ScanState,
  ),
  'key.list': read("Lists a wallet's key entries.", ofWallet, list(KeyEntry)),
  'key.add': write(
    'Adds a key entry to a wallet.',
    { ...ofWallet, name: Name, password, ...keySource },
    KeyEntry,
  ),
  'key.setSecondPassword': write(
    'Sets, changes or removes the second password of a key entry.',
    { ...ofWallet, key, password, keyPassword: Secret.optional(), newPassword: Secret.optional() },
    KeyEntry,
  ),
  'key.reveal': write(
    'Shows the phrase or key that an entry was made from.',
    { ...ofWallet, password, key: keyOrFirst, keyPassword: Secret.optional() },
    z.object({ kind: KeyKind, secret: z.string(), hasPassphrase: z.boolean() }),
  ),
  'key.viewKey': write(
    'Shows the view key of an entry, from which a watch-only wallet is made.',
    { ...ofWallet, password, key: keyOrFirst },
    z.object({ viewKey: z.string() }),
  ),
}
