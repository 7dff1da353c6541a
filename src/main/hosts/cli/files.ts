import { createReadStream, writeFileSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { formatCount } from '../../../shared/amount.ts'
import { MAX_FILE_BYTES, type SavedFile } from '../../../shared/api/fields.ts'
import { SottoError } from '../../../shared/errors.ts'

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'you may not read it',
}

/** "-" is standard input. Stops reading at the limit, so a pipe or device cannot fill the memory. */
export async function readInput(path: string, limit = MAX_FILE_BYTES): Promise<Buffer> {
  const unreadable = (why: string) =>
    new SottoError('unreadable_file', `Cannot read ${path === '-' ? 'standard input' : path}: ${why}.`)
  const chunks: Buffer[] = []
  let length = 0
  try {
    for await (const chunk of path === '-'
      ? process.stdin
      : createReadStream(path, { highWaterMark: 2 ** 20 })) {
      if ((length += chunk.length) > limit) break
      chunks.push(chunk)
    }
  } catch (error) {
    throw unreadable(READ_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message)
  }
  if (length > limit) throw unreadable(`it is larger than the limit of ${formatCount(limit)} bytes`)
  return Buffer.concat(chunks)
}

export const readAsBase64 = async (path: string) => (await readInput(path)).toString('base64')

/** Never overwrites. Returns the full path. */
export function saveOutput(file: SavedFile, chosen: string | undefined): string {
  const path = resolve(chosen ?? basename(file.name))
  try {
    writeFileSync(path, Buffer.from(file.base64, 'base64'), { flag: 'wx', mode: 0o600, flush: true })
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (code === 'EEXIST') throw new SottoError('file_exists', `${path} exists already. Choose another name.`)
    throw new SottoError('not_writable', `Cannot write ${path}: ${message}.`)
  }
  return path
}
