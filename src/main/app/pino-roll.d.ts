declare module 'pino-roll' {
  import type { Writable } from 'node:stream'

  export default function roll(options: {
    file: string
    size: string
    limit: { count: number; removeOtherLogFiles: boolean }
    mode: number
    sync: boolean
    maxLength: number
  }): Promise<Writable>
}
