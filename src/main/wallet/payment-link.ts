import { SottoError } from '../../shared/errors.ts'

/** The parts of `sotto:ADDRESS?amount=12.5&asset=ID&memo=TEXT`, as text that is yet to be checked. */
interface PaymentLink {
  address: string
  amount?: string
  asset?: string
  memo?: string
}

const FIELDS = ['amount', 'asset', 'memo'] as const

export function writePaymentLink(link: PaymentLink): string {
  const query = FIELDS.flatMap((name) => (link[name] ? [`${name}=${encodeURIComponent(link[name])}`] : []))
  return `sotto:${link.address}${query.length > 0 ? '?' : ''}${query.join('&')}`
}

/** As in BIP 21, an unknown field is passed over unless its name starts with "req-". */
export function readPaymentLink(text: string): PaymentLink {
  const refuse = (message: string) => new SottoError('invalid_link', message, { field: 'link' })
  const parts = /^sotto:(?:\/\/)?([^?/]+)\/?(?:\?(.*))?$/is.exec(text.trim())
  if (!parts) throw refuse('That is not a payment link. One starts with "sotto:" and an address.')
  const query = new URLSearchParams(parts[2])
  if ([...query.keys()].some((name) => name.startsWith('req-'))) {
    throw refuse('This link asks for something that this release cannot do. Update Sotto.')
  }
  const link: PaymentLink = { address: parts[1]! }
  for (const name of FIELDS) {
    const [value, ...repeats] = query.getAll(name)
    if (repeats.length > 0) throw refuse(`This link gives its ${name} twice. Ask for a new one.`)
    if (value) link[name] = value
  }
  return link
}
