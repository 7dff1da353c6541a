// BIP-39's other word lists, which serve only to name a phrase that Sotto does not read. Load this on demand.
import { wordlist as czech } from '@scure/bip39/wordlists/czech.js'
import { wordlist as french } from '@scure/bip39/wordlists/french.js'
import { wordlist as italian } from '@scure/bip39/wordlists/italian.js'
import { wordlist as japanese } from '@scure/bip39/wordlists/japanese.js'
import { wordlist as korean } from '@scure/bip39/wordlists/korean.js'
import { wordlist as portuguese } from '@scure/bip39/wordlists/portuguese.js'
import { wordlist as simplifiedChinese } from '@scure/bip39/wordlists/simplified-chinese.js'
import { wordlist as spanish } from '@scure/bip39/wordlists/spanish.js'
import { wordlist as traditionalChinese } from '@scure/bip39/wordlists/traditional-chinese.js'

export const OTHER_LANGUAGES: [language: string, list: string[]][] = [
  ['Chinese', simplifiedChinese],
  ['Chinese', traditionalChinese],
  ['Czech', czech],
  ['French', french],
  ['Italian', italian],
  ['Japanese', japanese],
  ['Korean', korean],
  ['Portuguese', portuguese],
  ['Spanish', spanish],
]
