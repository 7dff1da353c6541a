// Anyone may issue a token under any ticker, so one that could be taken for another is shown with its id.
import type { AssetLabel } from '../../../shared/api/fields.ts'
import { NATIVE } from '../formats.ts'

const MIN_ID_DIGITS = 6
/** The ledger allows only capitals and digits in a ticker. Each of these is read as what it maps to. */
const LOOK_ALIKES: Record<string, string> = {
  O: '0',
  Q: '0',
  I: '1',
  L: '1',
  Z: '2',
  S: '5',
  G: '6',
  B: '8',
  U: 'V',
  W: 'VV',
}

const shapeOf = (ticker: string) => ticker.replace(/./g, (letter) => LOOK_ALIKES[letter] ?? letter)

/** An issuer can try ids until one begins like another's, so no fixed length would do. */
function distinctStart(id: string, others: AssetLabel[]): string {
  let length = MIN_ID_DIGITS
  for (const other of others) while (length < id.length && other.id.startsWith(id.slice(0, length))) length++
  return id.slice(0, length)
}

/** A network's assets, by what their tickers look like. */
export class Tickers {
  readonly #byShape: Map<string, AssetLabel[]>
  readonly #ids: Set<string>

  constructor(assets: AssetLabel[]) {
    this.#byShape = Map.groupBy(assets, ({ ticker }) => shapeOf(ticker))
    this.#ids = new Set(assets.map(({ id }) => id))
  }

  has(id: string): boolean {
    return this.#ids.has(id)
  }

  /** The other assets whose ticker is the same, or looks it. */
  namesakes({ id, ticker }: Pick<AssetLabel, 'id' | 'ticker'>): AssetLabel[] {
    return (this.#byShape.get(shapeOf(ticker)) ?? []).filter((other) => other.id !== id)
  }

  /** Drops any mark that the label was stored with. The coin is never marked: the bare ticker is its own. */
  mark({ id, name, ticker, decimals }: AssetLabel, { inDoubt = false } = {}): AssetLabel {
    const label = { id, name, ticker, decimals }
    const others = this.namesakes(label)
    if (id === NATIVE || (others.length === 0 && !inDoubt)) return label
    return { ...label, distinctTicker: `${ticker}·${distinctStart(id, others)}` }
  }
}
