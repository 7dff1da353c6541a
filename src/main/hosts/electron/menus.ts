import { Menu, Tray, type MenuItemConstructorOptions } from 'electron'
import type { RunningApp } from '../../app/app.ts'
import { resourcePath, type MainWindow } from './main-window.ts'

const SCREENS = ['Overview', 'Send', 'Receive', 'Activity', 'Accounts', 'Staking', 'Network', 'Verify']

const lockItem = (running: RunningApp): MenuItemConstructorOptions => ({
  label: 'Lock wallets',
  accelerator: 'CmdOrCtrl+L',
  click: () => running.wallets.lockAll(),
})

export function installMenu(running: RunningApp, window: MainWindow): void {
  const goTo = (label: string, key: string | number): MenuItemConstructorOptions => ({
    label,
    accelerator: `CmdOrCtrl+${key}`,
    click: () => window.show({ name: 'navigate', data: { path: `/${label.toLowerCase()}` } }),
  })
  const isMac = process.platform === 'darwin'
  const separator = { type: 'separator' } as const
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        lockItem(running),
        goTo('Settings', ','),
        separator,
        { role: 'close' },
        { role: 'quit', visible: !isMac },
      ],
    },
    { role: 'editMenu' },
    { label: '&Go', submenu: SCREENS.map((label, i) => goTo(label, i + 1)) },
    {
      label: '&View',
      submenu: [
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    isMac ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about' }] },
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template] : template))
}

/** Shows the tray icon for as long as the setting is on. */
export function followTraySetting(running: RunningApp, window: MainWindow): void {
  let tray: Tray | undefined
  const update = () => {
    if (!running.config.values['ui.tray']) {
      tray?.destroy()
      tray = undefined
    } else if (!tray) {
      tray = new Tray(resourcePath('tray.png')).on('click', () => window.show())
      tray.setToolTip('Sotto')
      const open = { label: 'Open Sotto', click: () => window.show() }
      tray.setContextMenu(
        Menu.buildFromTemplate([open, lockItem(running), { type: 'separator' }, { role: 'quit' }]),
      )
    }
  }
  running.config.onChange(update)
  update()
}
