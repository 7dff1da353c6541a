import { base64 } from '@scure/base'
import type { SavedFile } from '../shared/api/fields.ts'
import { useToasts } from './stores/toasts.ts'

export const textAsFile = (text: string) => base64.encode(new TextEncoder().encode(text))

export const base64Of = async (blob: Blob) => base64.encode(new Uint8Array(await blob.arrayBuffer()))

export async function readPicked(file: File): Promise<SavedFile> {
  return { name: file.name, base64: await base64Of(file) }
}

export async function saveFile({ file }: { file: SavedFile }): Promise<boolean> {
  const saved = await window.sotto.saveFile({ name: file.name, base64: file.base64 })
  if (saved) useToasts().done(`Saved ${file.name}`)
  return saved
}
