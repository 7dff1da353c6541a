import { tidyCode } from '../../../shared/address.ts'
import { SottoError } from '../../../shared/errors.ts'

/** The parts of `sotto:ADDRESS?amount=12.5&asset=ID&memo=TEXT`, as text that is yet to be checked. */
interface PaymentLink {
  address: string
  amount?: string
  asset?: string
  memo?: string
}

const FIELDS = ['amount', 'asset', 'memo'] as const
/** What web pages, mail and JSON make of "&", sometimes more than once. */
const ESCAPED_AMPERSAND = /(?:&|\\u0026)(?:(?:amp|#0*38|#x0*26)(?:;|%3b))*/gi
/** A field that is passed over must not be one that says how much, or of what. */
const ABOUT_MONEY = /amount|asset|token|currency|^(amt|value|sum|coin|ticker|unit|denom)$/

export function writePaymentLink(link: PaymentLink): string {
  const query = FIELDS.flatMap((name) => (link[name] ? [`${name}=${encodeURIComponent(link[name])}`] : []))
  return `sotto:${link.address}${query.length > 0 ? '?' : ''}${query.join('&')}`
}

const refuse = (message: string) => new SottoError('invalid_link', message, { field: 'link' })

/** As in BIP 21, an unknown field is passed over unless its name starts with "req-". */
export function readPaymentLink(text: string): PaymentLink {
  const parts = /^sotto:(?:\/\/)?([^?/]+)\/?(?:\?(.*))?$/is.exec(text.trim())
  if (!parts) throw refuse('That is not a payment link. One starts with "sotto:" and an address.')
  const link: PaymentLink = { address: parts[1]! }
  const seen = new Set<string>()
  for (const pair of (parts[2] ?? '').split(ESCAPED_AMPERSAND).filter(Boolean)) {
    const [key = '', value = ''] = [...new URLSearchParams(pair)][0] ?? []
    // A QR code holds capitals, and mail breaks a long line anywhere.
    const name = tidyCode(key)
    if (name.startsWith('req-')) {
      throw refuse('This link asks for something that this release cannot do. Update Sotto.')
    }
    const field = FIELDS.find((each) => each === name)
    const isCutShort = pair.includes('=')
      ? field === 'asset' && value === '' && text.trimEnd().endsWith(pair)
      : name !== '' && FIELDS.some((each) => each.startsWith(name))
    const hidesField = /=.*(amount|asset)=/is.test(pair)
    if (isCutShort || hidesField || (!field && ABOUT_MONEY.test(name))) {
      throw refuse('Part of this link is damaged, so its amount or asset is in doubt. Ask for a new one.')
    }
    if (!field) continue
    if (seen.has(field)) throw refuse(`This link gives its ${field} twice. Ask for a new one.`)
    seen.add(field)
    if (value) link[field] = field === 'asset' ? tidyCode(value) : value
  }
  return link
}
