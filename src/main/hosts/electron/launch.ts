import { parseArgs } from 'node:util'
import { parseJson } from '../../../shared/json.ts'
import type { AppOptions } from '../../app/app.ts'
import { defaultHome } from '../../app/home.ts'

const MAX_LINK_LENGTH = 16_000

export const isLink = (text: string) => /^sotto:/i.test(text) && text.length <= MAX_LINK_LENGTH

/** What the command line of the desktop program says. Chromium adds switches of its own, which are ignored. */
export function readLaunch(args: string[]): { options: AppOptions; link?: string; selfTest: boolean } {
  const link = args.find(isLink)
  // A crafted link can smuggle further arguments on Windows, so a launch by link takes no others.
  const { values } = parseArgs({
    args: link ? [] : args,
    strict: false,
    options: { home: { type: 'string' }, config: { type: 'string' }, flags: { type: 'string' } },
  })
  const text = (value: unknown) => (typeof value === 'string' ? value : undefined)
  return {
    link,
    selfTest: values['self-test'] === true,
    options: {
      home: text(values.home) ?? defaultHome(process.env),
      configFile: text(values.config) ?? (process.env.SOTTO_CONFIG || undefined),
      environment: process.env,
      flags: parseJson(text(values.flags) ?? '{}') as AppOptions['flags'],
    },
  }
}
