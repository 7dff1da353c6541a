import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { promisify } from 'node:util'

export const COMETBFT_VERSION = '0.38.25'
const NAME = process.platform === 'win32' ? 'cometbft.exe' : 'cometbft'
const HOW_TO_GET = `Install Go and run "go install github.com/cometbft/cometbft/cmd/cometbft@v${COMETBFT_VERSION}" (in a checkout: "npm run cometbft"), or name the program in the setting cometbft.path.`

function packageRoot(folder = import.meta.dirname): string {
  const isRoot = existsSync(join(folder, 'package.json')) || dirname(folder) === folder
  return isRoot ? folder : packageRoot(dirname(folder))
}

/** Where "npm run cometbft" puts the program. */
export const TOOLS_FOLDER = join(packageRoot(), '.tools')

export type Found =
  { path: string; version: string; advice: null } | { path: null; version: string | null; advice: string }

async function versionOf(path: string): Promise<string | null> {
  try {
    const { stdout } = await promisify(execFile)(path, ['version'], { timeout: 30_000 })
    return /^v?(\d+\.\d+\.\d+)/.exec(stdout)?.[1] ?? null
  } catch {
    return null
  }
}

/** The program named in the settings or, if none is, the first of the pinned version in the usual places. */
export async function findCometBft(configured: string | null): Promise<Found> {
  const folders = [TOOLS_FOLDER, ...(process.env.PATH ?? '').split(delimiter), join(homedir(), 'go', 'bin')]
  const candidates = configured ? [configured] : folders.filter(Boolean).map((folder) => join(folder, NAME))
  let problem = configured ? `${configured} is not a CometBFT program.` : 'CometBFT is not installed.'
  let other: string | null = null
  for (const path of candidates.filter(existsSync)) {
    const version = await versionOf(path)
    if (version === COMETBFT_VERSION) return { path, version, advice: null }
    if (version)
      [other, problem] = [version, `${path} is CometBFT ${version}, and Sotto needs ${COMETBFT_VERSION}.`]
  }
  return { path: null, version: other, advice: `${problem} ${HOW_TO_GET}` }
}
