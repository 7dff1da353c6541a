import { contextBridge, ipcRenderer, type IpcRendererEvent } from 'electron'
import type { AppEvent } from '../shared/api/events.ts'
import type { Bridge, ShellEvent } from '../shared/bridge.ts'
import { CHANNELS } from '../shared/channels.ts'

const bridge: Bridge = {
  host: 'electron',
  call: (method, params) => ipcRenderer.invoke(CHANNELS.call, method, params),
  onEvent(listener) {
    // The page never sees the first argument, which would give it ipcRenderer.
    const forward = (_: IpcRendererEvent, event: AppEvent | ShellEvent) => listener(event)
    ipcRenderer.on(CHANNELS.event, forward)
    void ipcRenderer.invoke(CHANNELS.listening)
    return () => void ipcRenderer.off(CHANNELS.event, forward)
  },
  copy: (text) => ipcRenderer.invoke(CHANNELS.copy, text),
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.saveFile, file),
  notify: (notice) => ipcRenderer.invoke(CHANNELS.notify, notice),
}

contextBridge.exposeInMainWorld('sotto', bridge)
