// Feeds each decoder its own mutated output, and prints one line of JSON for each. It runs in a process of its
// own, so that the caps on time and memory measure nothing else.
import { writeSync } from 'node:fs'
import { SottoError } from '../../src/shared/errors.ts'
import { seededRandom } from '../support/seeded.ts'
import { DECODERS } from './decoders.ts'
import { mutator } from './mutation.ts'

const [seed, rounds] = process.argv.slice(2)
const EXHAUSTION = /call stack|Invalid (typed )?array length|allocation failed|Invalid string length/i

async function faultOf({ decode, encode, isBare }, input) {
  let value
  try {
    value = await decode(input.slice())
  } catch (error) {
    const isRefusal = error instanceof SottoError || (isBare && !EXHAUSTION.test(error.message))
    return isRefusal ? undefined : error.stack.split('\n').slice(0, 3).join(' ')
  }
  return encode && Buffer.compare(encode(value), input) !== 0 ? 'It accepts a second encoding.' : undefined
}

for (const [name, decoder] of Object.entries(DECODERS)) {
  writeSync(2, `${name}\n`)
  for (const sample of decoder.samples) await decoder.decode(new Uint8Array(Buffer.from(sample)))
  const mutate = mutator(seededRandom(`${seed}/${name}`))
  const faults = new Map()
  let slowestMs = 0
  for (let round = 0; round < Number(rounds); round++) {
    const input = mutate(decoder.samples, decoder.isJson)
    const before = process.cpuUsage()
    const fault = await faultOf(decoder, input)
    const { user, system } = process.cpuUsage(before)
    slowestMs = Math.max(slowestMs, (user + system) / 1000)
    if (fault && !faults.has(fault)) faults.set(fault, `round ${round}: ${fault}`)
  }
  console.log(
    JSON.stringify({
      name,
      faults: [...faults.values()],
      slowestMs,
      peakMegabytes: process.resourceUsage().maxRSS / 1024,
    }),
  )
}
