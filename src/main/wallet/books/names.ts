const MAX_WORDS = 12

/** Blind to case and to Latin, Greek and Cyrillic accents. In other scripts a mark is part of the spelling. */
export function wordsOfName(name: string): string[] {
  const bare = name
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
  return (bare.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [name.trim()]).slice(0, MAX_WORDS)
}

/** Equal for "Mill, The" and "the mill". */
export const nameKey = (name: string) => wordsOfName(name).sort().join(' ')

/** Whether two names may be one party's: "Mill", "M. Bakery" and "Bakery, Mill" all agree with "Mill Bakery". */
export function isSamePerson(one: string, other: string): boolean {
  const [a, b] = [wordsOfName(one), wordsOfName(other)]
  const [onlyA, onlyB] = [a.filter((word) => !b.includes(word)), b.filter((word) => !a.includes(word))]
  const isInitial = (word: string, of: string) => /^\p{L}$/u.test(word) && of.startsWith(word)
  const fits = (some: string[], within: string[]) =>
    some.every((word) => within.some((each) => isInitial(word, each) || isInitial(each, word)))
  return onlyA.length < a.length && (fits(onlyA, onlyB) || fits(onlyB, onlyA))
}
