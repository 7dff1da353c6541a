import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import type { Access } from '../../../shared/api/method.ts'
import { toErrorData } from '../../../shared/errors.ts'
import type { RunningApp } from '../../app/app.ts'
import { newToken } from '../../app/home.ts'
import { replaceFile } from '../../app/replace-file.ts'
import { startRpcServer, type RpcServer } from './server.ts'

/** A Unix socket's path has about this many bytes at most. */
const MAX_SOCKET_PATH = 100

/** The content of the home's control file. */
export interface Control {
  path: string
  token: string
}

/** The command line's way in. It is a local socket, so no port is open until the API is asked for. */
async function startControl(running: RunningApp): Promise<Pick<RpcServer, 'close'>> {
  const { home } = running
  const inHome = join(home.path, 'control.sock')
  const isPipe = process.platform === 'win32'
  const isTooLong = !isPipe && Buffer.byteLength(inHome) > MAX_SOCKET_PATH
  let path = inHome
  if (isPipe) path = `\\\\.\\pipe\\sotto-${newToken()}`
  else if (isTooLong) path = join(mkdtempSync(join(tmpdir(), 'sotto-')), 'control.sock')
  else rmSync(path, { force: true })

  const control: Control = { path, token: newToken() }
  replaceFile(home.controlFile, JSON.stringify(control))
  const server = await startRpcServer(running, {
    listen: { path },
    tokens: new Map([[control.token, 'write']]),
  })
  return {
    async close() {
      rmSync(home.controlFile, { force: true })
      await server.close()
      if (isTooLong) rmSync(dirname(path), { recursive: true, force: true })
    },
  }
}

async function startWalletApi(running: RunningApp): Promise<RpcServer | undefined> {
  const { 'rpc.host': host, 'rpc.port': port } = running.config.values
  if (port === null) return undefined
  const { write, read } = running.home.tokens()
  const tokens = new Map<string, Access>([
    [read, 'read'],
    [write, 'write'],
  ])
  return startRpcServer(running, { listen: { host, port }, tokens })
}

export const logInvalidConfig = (running: RunningApp) => (error: unknown) =>
  running.log.warn({ problem: toErrorData(error).message }, 'The configuration was not reloaded')

export interface Services {
  apiUrl: string | undefined
  close(): Promise<void>
}

/** What every long-running host offers: the control socket, the wallet API if asked for, live settings. */
export async function startServices(running: RunningApp): Promise<Services> {
  const api = await startWalletApi(running)
  const control = await startControl(running).catch(async (error) => {
    await api?.close()
    throw error
  })
  const stopWatching = running.config.watch(logInvalidConfig(running))
  return {
    apiUrl: api?.url,
    async close() {
      stopWatching()
      await Promise.all([api?.close(), control.close()])
    },
  }
}
