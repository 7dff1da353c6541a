// The docs name pages, source files, commands and scripts. Each must still exist.
import { existsSync, globSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { createProgram } from '../../src/main/hosts/cli/program.ts'

const ROOT = join(import.meta.dirname, '../..')
const PAGES = ['README.md', ...globSync('docs/*.md', { cwd: ROOT })]
const SOURCE_FOLDERS = ['bench', 'bin', 'e2e', 'examples', 'resources', 'scripts', 'src', 'test']
const SOURCES = globSync([`{${SOURCE_FOLDERS}}/**`, '*.{ts,js}'], {
  cwd: ROOT,
  exclude: ['**/target/**'],
}).map((path) => `/${path.replaceAll('\\', '/')}`)
/** A folder that begins with another word is one of a home, or a key of the state. */
const FIRST_WORDS = [...SOURCE_FOLDERS, ...readdirSync(join(ROOT, 'src/main'))]
const IN_A_HOME = ['light/abandoned/']
const FENCED = /^```(\w*)\n([^]*?)^```$/gm
const PROGRAM = createProgram()

const read = (page) => readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n')
const proseOf = (page) => read(page).replace(FENCED, '')
const spansOf = (page) => [...proseOf(page).matchAll(/`([^`\n]+)`/g)].map(([, span]) => span)

function shellLinesOf(page) {
  const blocks = [...read(page).matchAll(FENCED)].filter(([, language]) => language === 'sh')
  return [...blocks.flatMap(([, , text]) => text.split('\n')), ...spansOf(page)]
}

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split('#')
  const target = file ? join(dirname(page), file) : page
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor))
}

const namesSource = (span) =>
  /^[\w./-]+\.(ts|js|vue)$/.test(span) ||
  (/^[\w./-]+\/$/.test(span) && FIRST_WORDS.includes(span.split('/')[0]) && !IN_A_HOME.includes(span))

/** A page may leave out the start of a path. */
const isSource = (span) => SOURCES.some((path) => path.endsWith(`/${span.replace(/\/$/, '')}`))

/** Whether the command line has its words and its flags. Words in capitals stand for values. */
function isCommand(line) {
  const words = line
    .replace(/"[^"]*"/g, 'TEXT')
    .replace(/ [#|] .*/, '')
    .replace(/[[\]]/g, '')
    .split(/\s+/)
    .slice(1)
  let command = PROGRAM
  const options = [...command.options]
  while (words.length > 0) {
    const word = words.shift()
    const child = command.commands.find((each) => each.name() === word)
    const usual = command.commands.find((each) => each.name() === command._defaultCommandName)
    if (child) {
      command = child
      options.push(...child.options)
    } else if (/^--?[a-z]/.test(word)) {
      const option = [...options, ...(usual?.options ?? [])].find(({ long, short }) =>
        [long, short].includes(word),
      )
      if (!option && word !== '--help') return false
      if (option?.required) words.shift()
    } else if (/^[a-z]/.test(word) && command.commands.length > 0) return false
  }
  return true
}

describe.each(PAGES)('%s', (page) => {
  it('links only to pages, files and headings that exist', () => {
    const links = [...proseOf(page).matchAll(/\]\((?!https:)([^)]+)\)/g)].map(([, link]) => link)
    expect(links.filter((link) => !leadsSomewhere(page, link))).toEqual([])
  })

  it('names only source files and folders that exist', () => {
    expect(spansOf(page).filter((span) => namesSource(span) && !isSource(span))).toEqual([])
  })

  it('gives only commands, flags and scripts that exist', () => {
    const { scripts } = JSON.parse(read('package.json'))
    const lines = shellLinesOf(page)
    expect(lines.filter((line) => line.startsWith('sotto ') && !isCommand(line))).toEqual([])
    const named = lines.flatMap((line) => /\bnpm run ([\w:-]+)/.exec(line)?.[1] ?? [])
    expect(named.filter((script) => !(script in scripts))).toEqual([])
  })
})

it('lists every page in the README', () => {
  const unlisted = PAGES.slice(1).filter(
    (page) => !read('README.md').includes(`(${page.replace('\\', '/')})`),
  )
  expect(unlisted).toEqual([])
})
