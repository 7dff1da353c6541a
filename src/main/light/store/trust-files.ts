// What no provider can give back: the genesis, the trusted header, the providers and the reason for a halt.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { Alarm as AlarmSchema } from '../../../shared/api/networks.ts'
import { SottoError } from '../../../shared/errors.ts'
import { parseJson } from '../../../shared/json.ts'
import { Hash } from '../../ledger/consensus/json-fields.ts'
import { LightBlockJson } from '../../ledger/consensus/json.ts'
import { ProviderRecord } from '../providers/peer.ts'

const VERSION = 1

const Trust = z.object({
  version: z.literal(VERSION),
  genesisHash: Hash.optional(),
  /** Null until a first header is verified from the genesis. */
  trusted: LightBlockJson.nullable(),
  providers: z.array(ProviderRecord),
  isAuditing: z.boolean(),
  /** A version of the rules that the network runs, and that the release which met it did not have. */
  laterRules: z.int().optional(),
  /** The release that could not read a signed state. */
  unreadableTo: z.string().optional(),
  /** A second history was accepted, and whatever else was signed up to `until` is given up. */
  accepted: z
    .object({
      until: z.int(),
      /** Set until the light node has been put back to this header. */
      anchor: LightBlockJson.optional(),
      /** True until a full copy has been set aside. */
      dropsCopy: z.boolean(),
    })
    .optional(),
})
type Trust = z.output<typeof Trust>
export type Alarm = z.output<typeof AlarmSchema>

const NO_TRUST: Trust = { version: VERSION, trusted: null, providers: [], isAuditing: false }
const UNREADABLE_HALT: Alarm = {
  kind: 'fork',
  height: 0,
  message:
    'This network was halted, and the file that says why is damaged. Ask the other members before going on.',
  hasEvidence: false,
}

export class TrustFiles {
  readonly #folder: string
  #trust: Trust
  #halt: Alarm | undefined

  /** A damaged trust file counts as trusting the genesis alone, which a fresh invite mends. */
  constructor(folder: string) {
    this.#folder = folder
    const json = this.#readJson('trust.json')
    if ((z.object({ version: z.number() }).safeParse(json).data?.version ?? 0) > VERSION) {
      throw new SottoError('newer_release', `${this.path('trust.json')} needs a newer release of Sotto.`)
    }
    this.#trust = Trust.safeParse(json).data ?? NO_TRUST
    if (existsSync(this.path('alarm.json'))) {
      this.#halt = AlarmSchema.safeParse(this.#readJson('alarm.json')).data ?? UNREADABLE_HALT
    }
  }

  get trust(): Readonly<Trust> {
    return this.#trust
  }

  get halt(): Alarm | undefined {
    return this.#halt
  }

  path(name: string): string {
    return join(this.#folder, name)
  }

  update(change: Partial<Trust>): void {
    const trust = { ...this.#trust, ...change }
    this.#write('trust.json', JSON.stringify(Trust.encode(trust)))
    this.#trust = trust
  }

  genesis(): Uint8Array | undefined {
    return this.#read('genesis.bin')
  }

  saveGenesis(genesis: Uint8Array): void {
    this.#write('genesis.bin', genesis)
  }

  announcements(): unknown {
    return this.#readJson('announcements.json')
  }

  saveAnnouncements(announcements: string[]): void {
    this.#write('announcements.json', JSON.stringify(announcements))
  }

  evidence(): Uint8Array | undefined {
    return this.#read('evidence.json')
  }

  /** The halt holds for this run even if the disk refuses it. */
  saveHalt(halt: Alarm, evidence: Uint8Array | undefined): void {
    this.#halt = halt
    if (evidence) this.#write('evidence.json', evidence)
    this.#write('alarm.json', JSON.stringify(halt))
  }

  liftHalt(): void {
    for (const name of ['alarm.json', 'evidence.json']) rmSync(this.path(name), { force: true })
    this.#halt = undefined
  }

  #read(name: string): Uint8Array | undefined {
    return existsSync(this.path(name)) ? new Uint8Array(readFileSync(this.path(name))) : undefined
  }

  #readJson(name: string): unknown {
    const text = new TextDecoder().decode(this.#read(name))
    try {
      return parseJson(text)
    } catch {
      return undefined
    }
  }

  #write(name: string, content: string | Uint8Array): void {
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 })
    const draft = this.path(`${name}.new`)
    writeFileSync(draft, content, { mode: 0o600, flush: true })
    renameSync(draft, this.path(name))
  }
}
