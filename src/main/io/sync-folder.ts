import { closeSync, fsyncSync, openSync } from 'node:fs'

/** Makes a rename within the folder outlast a power cut. */
export function syncFolder(path: string): void {
  // Windows cannot open a folder, and makes a rename durable by itself.
  if (process.platform === 'win32') return
  const folder = openSync(path, 'r')
  try {
    fsyncSync(folder)
  } finally {
    closeSync(folder)
  }
}
