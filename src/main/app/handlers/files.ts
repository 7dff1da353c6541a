import type { SavedFile } from '../../../shared/api/fields.ts'

export const savedFile = (name: string, content: string | Uint8Array): { file: SavedFile } => ({
  file: { name, base64: Buffer.from(content).toString('base64') },
})

export const bytesOfFile = (base64: string) => new Uint8Array(Buffer.from(base64, 'base64'))

/** For a file's name. */
export const dayOf = (time: number) => new Date(time).toISOString().slice(0, 10)
