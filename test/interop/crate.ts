import { execFileSync } from 'node:child_process'

/** Builds the Rust program beside this file if need be, and gives its reply to each request. */
export function askCrate(requests) {
  const replies = execFileSync('cargo', ['run', '--release', '--locked', '--quiet'], {
    cwd: import.meta.dirname,
    input: JSON.stringify(requests),
    encoding: 'utf8',
    maxBuffer: 64 * 1024 * 1024,
  })
  return JSON.parse(replies)
}
