import type { AssetLabel } from '../../../shared/api/fields.ts'
import { NATIVE } from '../formats.ts'
import { plain } from '../plain-text.ts'
import { quote } from './refusal.ts'
import { CURRENCIES, HOMONYMS, isKnownWord, SCALE } from './vocabulary.ts'

/** Codes that are read in any case. The rest of ISO 4217 holds words and names, such as ALL and BOB. */
const COMMON_CODES = new Set([...CURRENCIES.values()].flat())
const ISO_CODES = new Set(Intl.supportedValuesOf('currency'))

const TERM = /[\p{L}\p{M}\p{N}]+|[\p{Sc}%#]/gu
const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\p{N}+|[\p{Sc}%#]/gu
/** "in MEAL", "(MEAL)" and "Currency: MEAL" */
const POINTED_AT = /(?:\bin |[([:] ?)([\p{L}\p{N}]+)/giu
const MARKED = /\b(in|token|currency|asset|coin|unit):? [A-Z]/i
const COMPOUND = /^(.{3,}?)s?(stunden|nummer|betrag|lohn|satz|datum)$/i
const SCALE_PHRASE = /\b(?:base|smallest|minor|atomic) units?\b|(?<![\d.,])['’]?000s?\b|\bx ?1,?000\b/gi

export const isAssetId = (text: string) => /^(0x)?[0-9a-f]{64}$/i.test(text)

const namesOf = ({ id, ticker, name }: AssetLabel) => (id === NATIVE ? [id, ticker] : [id, ticker, name])

/** Tells the asset that a list pays from every other asset, currency and scale that its text may name. */
export class Units {
  readonly paid: AssetLabel
  readonly #own: Set<string>
  readonly #others: Map<string, AssetLabel>

  constructor(paid: AssetLabel, assets: AssetLabel[]) {
    this.paid = paid
    this.#own = new Set(namesOf(paid).map(plain))
    const others = assets.flatMap((asset) => namesOf(asset).map((name) => [plain(name), asset] as const))
    this.#others = new Map(others.filter(([name]) => /\p{L}/u.test(name) && !this.#own.has(name)))
  }

  isOwn(text: string): boolean {
    const name = plain(text)
    return this.#own.has(name) || CURRENCIES.get(name)?.includes(this.paid.ticker) === true
  }

  /** Another asset of this network. */
  isAsset(text: string): boolean {
    return !this.isOwn(text) && this.#others.has(plain(text))
  }

  /** A unit in a sentence. */
  describe(unit: string): string {
    const ticker = this.#others.get(plain(unit))?.ticker
    return isAssetId(unit) ? `the token ${ticker ? `${ticker} (${unit})` : unit}` : quote(unit)
  }

  /** Whether the whole text names another unit. */
  isOther(text: string): boolean {
    return this.isAsset(text) || (!this.isOwn(text) && (isCurrency(text) || ISO_CODES.has(text)))
  }

  /** One name for "€" and "EUR". */
  keyOf(unit: string): string {
    const name = plain(unit)
    return this.#others.get(name)?.id ?? CURRENCIES.get(name)?.[0]?.toLowerCase() ?? name
  }

  /** Splits "amountEur", "amount_2" and "Eurobetrag", and keeps a ticker such as B2B whole. */
  wordsOf(text: string): string[] {
    return (text.normalize('NFKC').match(TERM) ?? []).flatMap((term) =>
      this.isOwn(term) || this.isOther(term)
        ? term
        : (term.match(WORD) ?? []).flatMap((word) => COMPOUND.exec(word)?.slice(1) ?? word),
    )
  }

  /**
   * The other units that a heading or a title mentions. A word that may mean something else counts only where
   * the text points at it, or in the heading of the amounts. Anyone may issue a token named JUNE or NET.
   */
  othersIn(text: string, headsAmounts = false): string[] {
    const prose = text.replace(/per ?cent/gi, '')
    const pointedAt = new Set([...prose.matchAll(POINTED_AT)].map(([, word]) => word).concat(prose))
    const hasSmallLetters = /\p{Ll}/u.test(prose)
    const mentions = (word: string) => {
      const name = plain(word)
      const isPointed = headsAmounts || pointedAt.has(word)
      if (isKnownWord(name) || this.isOwn(word)) return false
      // Nobody has issued it, but it is written as a ticker is.
      if (!this.isOther(word))
        return (
          isPointed && hasSmallLetters && /^[A-Z]{3,5}$/.test(word) && (headsAmounts || MARKED.test(prose))
        )
      return isPointed || (!HOMONYMS.has(name) && (!this.isAsset(word) || /^[\p{Lu}\d]{2,}$/u.test(word)))
    }
    return [...[prose, ...this.wordsOf(prose)].filter(mentions), ...(prose.match(SCALE_PHRASE) ?? [])]
  }
}

function isCurrency(text: string): boolean {
  const name = plain(text)
  return (
    /^\p{Sc}$/u.test(text) || CURRENCIES.has(name) || SCALE.has(name) || COMMON_CODES.has(name.toUpperCase())
  )
}
