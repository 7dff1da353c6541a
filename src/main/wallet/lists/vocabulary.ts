// The words that lists use, in small letters and without accents.

const words = (text: string) => new Set(text.trim().split(/\s+/))

export const ADDRESS = words(`
  address addresses addr wallet sottoaddress walletaddress recipientaddress recipient receiver payee payto to
  beneficiary destination adresse adres direccion indirizzo endereco empfanger`)

/** Beside another column of addresses, these mark the one that is not paid. */
export const NOT_PAID = words('from sender payer source old previous former')

/** What is to be paid, beyond doubt. */
export const AMOUNT = words(`
  amount amounts amt value sum total net netpay payable due owed payout payment
  betrag summe gesamt netto auszahlung montant importe monto importo valor bedrag belopp`)

/** Money, which may yet be a rate or a step on the way to the amount. */
export const MONEY = words(`
  pay paid wage wages salary gross price cost balance outstanding earnings dividend reward stipend allowance refund rent
  lohn gehalt brutto salaire brut salario sueldo stipendio salaris`)

/** What is added to an amount or taken from it. */
export const PART = words(`
  tax taxes vat fee fees bonus tip tips deduction deductions pension insurance discount advance expenses
  overtime commission steuer`)

/** What is counted or multiplied, and is no amount. */
export const QUANTITY = words(`
  hour hours hrs hourly day days daily weeks months shifts quantity qty count units items pieces shares points
  credits vouchers kg kilos grams litres liters km miles kwh rate percent percentage % fte factor ytd
  stunden stunde std tage anzahl menge satz heures jours quantite horas dias cantidad ore uren`)

/** These make any heading that of a number that only identifies: "Payment no", "Pay date". */
export const IDENTIFIER = words(`
  id no nr num number # code ref reference index date phone tel telephone mobile zip postcode iban ssn
  bsb routing timestamp matricule hash txid transaction nummer numero datum fecha`)

/** These name an identifier too, unless the heading also speaks of money. */
export const SUBJECT = words(`
  staff employee emp worker member customer supplier vendor account acct invoice order ticket receipt po job
  project contract row line item unnamed batch run seq year month week quarter period time age grade level
  shift team group department dept branch site office centre center unit flat apartment room plot badge payroll
  status role position type category method country city bank personnel jahr monat abteilung`)

export const ASSET = words(`
  asset assets token tokens currency ccy ticker symbol coin coins denomination denom
  wahrung devise moneda valuta moeda`)

/** By preference. */
export const MEMO = words(`
  memo message reference description note notes comment
  verwendungszweck zweck libelle concepto causale omschrijving`)

export const NAME = words(
  'name fullname surname forename firstname lastname vorname nachname nom prenom nombre nome naam',
)
export const PERSON = words(
  'employee member staff worker person contact recipient receiver payee beneficiary to supplier vendor customer company holder',
)
export const NAME_PART = words('full first last given family middle display of s account')

/** These change nothing about what a heading names. */
export const FILLER = words(`
  to in of for the this a and be q per each zu zahlen te betalen da payer pagar pagare neto liquido sotto send sent transfer required final after before incl including excl
  excluding with without take home monthly weekly current
  january february march april may june july august september october november december
  jan feb mar apr jun jul aug sep sept oct nov dec`)

export const TOTAL = words(
  'total totals subtotal grand sum summe gesamt gesamtsumme totale totaal suma somme',
)

/** Currencies as people write them, with the codes that each may stand for. */
export const CURRENCIES = new Map(
  Object.entries({
    EUR: '€ euro euros euroa euroina',
    'USD CAD AUD NZD': '$ dollar dollars',
    GBP: '£ pound pounds sterling',
    CHF: 'franc francs franken sfr',
    INR: '₹ rupee rupees rs',
    'JPY CNY': '¥ yen yuan 円 元',
    'SEK NOK DKK': 'kr krona kronor krone kroner',
    PLN: 'zł zloty',
    CZK: 'kc',
    'MXN ARS': 'peso pesos',
    BRL: 'reais',
    NGN: '₦ naira',
    KES: 'ksh shilling shillings',
    'RUB UAH': 'руб рублей рублях грн',
    HUF: 'ft forint',
    RON: 'lei',
    TRY: 'lira',
    IDR: 'rp rupiah',
    ZAR: 'rand',
    'BTC ETH XMR ZEC DAI USDT USDC': 'bitcoin ether monero',
  }).flatMap(([codes, names]) => [...words(names)].map((name) => [name, codes.split(' ')] as const)),
)

/** Currencies that are also common words, names or abbreviations. */
export const HOMONYMS = words(`
  all top try cup pen bob ron mad gel sos mop cop rub bam dem adp esp luc bad ban sit sur yum
  pound pounds sterling franc rand ether lei lira ft rp rs kr dai yen yuan wei`)

/** Fractions and multiples of an asset. */
export const SCALE = words(`
  cent cents centimes centavos pence pennies rappen paise sats satoshi satoshis wei gwei
  thousand thousands million millions lakh lakhs crore crores tsd teur keur kusd`)

const KNOWN = [ADDRESS, AMOUNT, MONEY, PART, QUANTITY, IDENTIFIER, SUBJECT, ASSET, MEMO, NAME, PERSON, FILLER]

export const isKnownWord = (word: string) => KNOWN.some((set) => set.has(word))
