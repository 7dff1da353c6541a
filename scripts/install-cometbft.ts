// "npm run cometbft": builds the pinned CometBFT with Go, into the folder where Sotto looks first.
import { spawnSync } from 'node:child_process'
import { COMETBFT_VERSION, findCometBft, TOOLS_FOLDER } from '../src/main/node/comet/program.ts'

const present = await findCometBft(null)
if (present.path) {
  console.log(`CometBFT ${present.version} is at ${present.path}.`)
} else {
  const source = `github.com/cometbft/cometbft/cmd/cometbft@v${COMETBFT_VERSION}`
  const env = { ...process.env, GOBIN: TOOLS_FOLDER }
  const { status, error } = spawnSync('go', ['install', source], { stdio: 'inherit', env })
  if (error) console.error('Building CometBFT needs Go, which is not on PATH. Install Go and try again.')
  else if (status === 0) console.log(`CometBFT ${COMETBFT_VERSION} is in ${TOOLS_FOLDER}.`)
  process.exitCode = status ?? 1
}
