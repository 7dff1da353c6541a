import { onTestFinished } from 'vitest'
import { fromErrorData, toErrorData } from '../../src/shared/errors.ts'
import { lightJobs } from '../../src/main/light/jobs.ts'
import { checkInvite } from '../../src/main/light/invites/join.ts'
import { LightNode } from '../../src/main/light/light-node.ts'
import { scratchFolder, silentLog } from './scratch.ts'
import { TestGateway } from './test-gateway.ts'
import { until } from './until.ts'

/** Runs the light node's jobs in this thread, across the same boundary that a worker has. */
async function run(name, input) {
  try {
    return structuredClone(lightJobs[name](structuredClone(input)))
  } catch (error) {
    throw fromErrorData(toErrorData(error))
  }
}

export const lightEnvironment = ({ timing, ...rest } = {}) => ({
  log: silentLog,
  now: Date.now,
  run,
  timing: {
    grace: 10_000,
    poll: 100,
    firstRetry: 20,
    lastRetry: 100,
    lateness: 600_000,
    withheld: 200,
    ...timing,
  },
  ...rest,
})

/** Closes it when the present test ends. */
export function closing(resource) {
  onTestFinished(() => resource.close())
  return resource
}

export const serve = async (chain) => closing(await new TestGateway(chain).listen())

/** A light node that has joined by an invite, or by that gateway's, and has not synced yet. */
export async function joinLight(source, options) {
  const env = lightEnvironment(options)
  const folder = scratchFolder()
  const light = LightNode.create(folder, await checkInvite(source.invite?.() ?? source, env), env)
  return Object.assign(closing(light), { folder, env })
}

export async function syncedLight(source, options) {
  const light = await joinLight(source, options)
  await light.sync()
  return light
}

/** `meanwhile` runs while it is closed. */
export async function restartLight(light, meanwhile) {
  await light.close()
  await meanwhile?.()
  const { folder, env } = light
  return Object.assign(closing(LightNode.open(folder, env)), { folder, env })
}

export const untilState = (light, state) =>
  until(() => light.status().state === state && light.status(), `the state "${state}"`, 30_000)

export const offencesOf = (light, { url }) =>
  light.providers
    .list()
    .find((provider) => provider.url === url)
    .offences.map(({ message }) => message)

export const evidenceOf = (light) => JSON.parse(Buffer.from(light.evidence().file.base64, 'base64'))
