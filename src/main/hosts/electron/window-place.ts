import { readFileSync } from 'node:fs'
import { screen, type BrowserWindow } from 'electron'
import { z } from 'zod'
import { replaceFile } from '../../app/replace-file.ts'

const Place = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximized: z.boolean() })
type Place = z.output<typeof Place>

const FIRST_PLACE = { width: 1180, height: 780, maximized: false }

/** Where the window was last. Its position is dropped if that screen is gone. */
export function recallPlace(path: string): Partial<Place> {
  try {
    const { x, y, ...size } = Place.parse(JSON.parse(readFileSync(path, 'utf8')))
    const isVisible = screen.getAllDisplays().some(({ workArea: area }) => {
      const middle = x + size.width / 2
      return middle >= area.x && middle < area.x + area.width && y >= area.y && y < area.y + area.height
    })
    return isVisible ? { x, y, ...size } : size
  } catch {
    return FIRST_PLACE
  }
}

export function rememberPlace(path: string, window: BrowserWindow): void {
  try {
    replaceFile(path, JSON.stringify({ ...window.getNormalBounds(), maximized: window.isMaximized() }))
  } catch {
    // A full disk must not keep the window from closing.
  }
}
