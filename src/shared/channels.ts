/** The messages between the preload bridge and Electron's main process. */
export const CHANNELS = {
  call: 'sotto:call',
  copy: 'sotto:copy',
  saveFile: 'sotto:save-file',
  notify: 'sotto:notify',
  listening: 'sotto:listening',
  event: 'sotto:event',
} as const
