import { basename } from 'node:path'
import { clipboard, dialog, ipcMain } from 'electron'
import { z } from 'zod'
import { SavedFile } from '../../../shared/api/fields.ts'
import { CHANNELS } from '../../../shared/channels.ts'
import { toErrorData } from '../../../shared/errors.ts'
import type { RunningApp } from '../../app/app.ts'
import { replaceFile } from '../../app/replace-file.ts'
import { isOwnPage } from './confinement.ts'
import type { MainWindow } from './main-window.ts'
import { Notices } from './notices.ts'

const Notice = z.object({ title: z.string().max(200), body: z.string().max(1000) })

function handle(channel: string, handler: (...args: unknown[]) => unknown): void {
  ipcMain.handle(channel, (event, ...args) => {
    if (!isOwnPage(event.senderFrame?.url)) throw new Error("Only Sotto's own page may use the bridge.")
    return handler(...args)
  })
}

/** The main process's side of `window.sotto`. */
export function serveBridge(running: RunningApp, window: MainWindow): void {
  running.events.listen((event) => window.send(event))
  handle(CHANNELS.listening, () => window.pageIsListening())
  handle(CHANNELS.call, (method, params) => running.call(String(method), params, { access: 'write' }))
  handle(CHANNELS.copy, (text) => clipboard.writeText(z.string().parse(text)))

  handle(CHANNELS.saveFile, async (file) => {
    const { name, base64 } = SavedFile.parse(file)
    const { canceled, filePath } = await dialog.showSaveDialog(window.current!, {
      defaultPath: basename(name),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    try {
      if (!canceled) replaceFile(filePath, Buffer.from(base64, 'base64'))
      return !canceled
    } catch (error) {
      dialog.showErrorBox('The file was not saved', toErrorData(error).message)
      return false
    }
  })

  const notices = new Notices(window)
  handle(CHANNELS.notify, (notice) => {
    const { title, body } = Notice.parse(notice)
    notices.show(title, body)
  })
}
