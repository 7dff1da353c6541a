import { join } from 'node:path'
import { pino } from 'pino'
import roll from 'pino-roll'
import type { Log } from '../../shared/log.ts'
import type { Config } from './config/config.ts'

const FILE_SIZE = '10m'
const OLD_FILES = 5
/** Lines that a full disk has not taken are dropped past this many bytes. */
const MAX_UNWRITTEN_BYTES = 2 ** 20

/** One JSON object a line, in rotated files. The level follows the configuration. */
export async function openLog(folder: string, config: Config): Promise<{ log: Log; close(): void }> {
  const file = await roll({
    file: join(folder, 'sotto.log'),
    size: FILE_SIZE,
    limit: { count: OLD_FILES, removeOtherLogFiles: true },
    mode: 0o600,
    sync: true,
    maxLength: MAX_UNWRITTEN_BYTES,
  })
  // A log that cannot be written must not stop a payment.
  file.on('error', () => {})
  const logger = pino(
    {
      level: config.values['log.level'],
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    file,
  )
  const stopFollowing = config.onChange(() => (logger.level = config.values['log.level']))
  return {
    log: logger,
    close() {
      stopFollowing()
      logger.level = 'silent'
      file.end()
    },
  }
}
