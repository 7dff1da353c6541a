import { plain } from './plain-text.ts'

const MAX_WORDS = 12

const wordsOf = (name: string) => (plain(name).match(/[\p{L}\p{N}]+/gu) ?? [name.trim()]).slice(0, MAX_WORDS)

/** Equal for "Quill, Ada" and "ada quill". */
export const nameKey = (name: string) => wordsOf(name).sort().join(' ')

/** Whether two names may be one person's: "Ada", "A. Quill" and "Quill, Ada" all agree with "Ada Quill". */
export function isSamePerson(one: string, other: string): boolean {
  const [a, b] = [wordsOf(one), wordsOf(other)]
  const [onlyA, onlyB] = [a.filter((word) => !b.includes(word)), b.filter((word) => !a.includes(word))]
  const isInitial = (word: string, of: string) => /^\p{L}$/u.test(word) && of.startsWith(word)
  const fits = (some: string[], within: string[]) =>
    some.every((word) => within.some((each) => isInitial(word, each) || isInitial(each, word)))
  return onlyA.length < a.length && (fits(onlyA, onlyB) || fits(onlyB, onlyA))
}
