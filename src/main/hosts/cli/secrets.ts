import { SottoError } from '../../../shared/errors.ts'
import { decodeTextFile } from '../../../shared/text-file.ts'
import { variableOf } from '../../app/config/settings.ts'
import { readInput } from './files.ts'
import { secretName } from './help.ts'
import { kebab } from './parameters.ts'
import { askSecret, canPrompt } from './prompts.ts'

const MAX_SECRET_BYTES = 16 * 1024

async function readSecret(path: string): Promise<string> {
  const bytes = await readInput(path, MAX_SECRET_BYTES)
  return bytes.length === 0 ? '' : decodeTextFile(bytes).text.replace(/\r?\n$/, '')
}

/** Secrets come from a file, a variable or a prompt, never from arguments, which other users can see. */
export class Secrets {
  readonly #options: Record<string, unknown>
  readonly #known = new Map<string, string>()

  constructor(options: Record<string, unknown>) {
    this.#options = options
  }

  async given(name: string): Promise<string | undefined> {
    const path = this.#options[`${name}File`] ?? process.env[variableOf(`${name}File`)]
    const secret =
      this.#known.get(name) ??
      (typeof path === 'string' ? await readSecret(path) : process.env[variableOf(name)])
    if (secret !== undefined) this.#known.set(name, secret)
    return secret
  }

  /** A secret that is being chosen is asked for twice. */
  async required(name: string, isNew = false): Promise<string> {
    const secret = (await this.given(name)) ?? (await this.#ask(name, isNew))
    this.#known.set(name, secret)
    return secret
  }

  async #ask(name: string, isNew: boolean): Promise<string> {
    if (name === 'secret' && !process.stdin.isTTY) return readSecret('-')
    if (!canPrompt()) {
      const ways = `Set ${variableOf(name)}, pass --${kebab(name)}-file, or run this in a terminal.`
      throw new SottoError('usage', `The ${secretName(name)} is needed. ${ways}`)
    }
    const question = secretName(name).replace(/^./, (first) => first.toUpperCase())
    const secret = await askSecret(question)
    if (!isNew || secret === (await askSecret(`${question}, again`))) return secret
    throw new SottoError('passwords_differ', 'The two passwords differ. Nothing was changed.')
  }
}
