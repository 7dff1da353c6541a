// Saving and loading a ledger's file, a part at a time.
import type { Result } from '../../../shared/api/table.ts'
import { SottoError } from '../../../shared/errors.ts'
import { partsOfFile } from '../../../shared/ledger-parts.ts'
import { call } from '../../api.ts'
import { base64Of, saveFile } from '../../files.ts'
import { useToasts } from '../../stores/toasts.ts'
import { refuse } from '../../typed.ts'

/** A window holds the whole file before it saves it: 256 MiB, in base64. */
const MAX_LETTERS = (256 * 2 ** 20 * 4) / 3

export async function saveLedger(network: string | undefined, task: string): Promise<void> {
  const { file, height, next, notice } = await call('network.saveCopy', { network, task })
  for (let from = next; from !== null;) {
    const part = await call('network.saveCopy', { network, from, to: height, task })
    file.base64 += part.file.base64
    from = part.next
    if (file.base64.length > MAX_LETTERS)
      throw new SottoError(
        'too_large',
        'This ledger is too large for the window. Run "sotto network save-copy".',
      )
  }
  if (!(await saveFile({ file }))) throw new SottoError('not_saved', 'The copy was not saved.')
  if (notice) useToasts().warn(notice)
}

const partsOf = (file: File | undefined) => partsOfFile(file ?? refuse('file', 'Choose the saved ledger.'))

export async function inspectLedger(file: File | undefined) {
  return call('network.inspectCopy', { file: await base64Of((await partsOf(file))[0]!) })
}

export async function loadLedger(
  file: File | undefined,
  into: { network?: string; join?: boolean; task: string },
) {
  let loaded: Result<'network.loadCopy'> | undefined
  for (const part of await partsOf(file)) {
    const network = loaded?.id ?? into.network
    const result = await call('network.loadCopy', { ...into, network, file: await base64Of(part) })
    loaded = { ...result, added: result.added + (loaded?.added ?? 0) }
  }
  return loaded!
}
