// Where the command line departs from what the API table alone would give.
import type { MethodName } from '../../../shared/api/table.ts'

export const GROUPS: Record<string, string> = {
  wallet: 'Creates, restores, locks and backs up wallets.',
  key: "Manages a wallet's key entries.",
  balance: 'Shows the balance.',
  account: 'Manages accounts.',
  address: "Shows the wallet's address, and makes fresh ones.",
  history: 'Lists, searches and exports payments.',
  contact: 'Manages contacts.',
  request: 'Makes and follows payment requests.',
  payment: 'Follows, resumes and cancels payments.',
  offline: 'Signs on a computer with no network.',
  note: 'Lists, freezes and merges notes.',
  token: 'Issues, lists and burns tokens.',
  staking: 'Shows the staking rules.',
  validator: 'Lists and operates validators.',
  stake: 'Stakes, unstakes and withdraws.',
  proposal: 'Proposes, votes on and calls off parameter changes.',
  network: 'Founds, joins, upgrades and audits networks.',
  provider: 'Manages the providers of a network.',
  node: "Runs and shares this computer's node.",
  signer: "Moves an embedded network's signing to another operator.",
  cometbft: 'Finds the CometBFT program.',
  ceremony: 'Founds a network with several validators.',
  explorer: 'Shows verified blocks and transactions.',
  proof: 'Makes and checks proofs.',
  app: 'Opens the app.',
  config: 'Shows and changes settings.',
  task: 'Cancels work under way.',
}

/** What a group's name alone runs. */
export const GROUP_DEFAULTS: MethodName[] = [
  'balance.get',
  'address.get',
  'history.list',
  'staking.info',
  'signer.status',
]

/** Which parameters are arguments, in order, where the rule "the required ones" does not suit. */
export const ARGUMENTS: Partial<Record<MethodName, readonly string[]>> = {
  'network.found': ['name'],
  'network.review': ['name'],
  'ceremony.request': ['name'],
  'ceremony.assemble': ['name', 'requests'],
  'stake.planRemove': ['position', 'amount'],
  'stake.planWithdraw': ['position'],
  'token.planIssue': ['name'],
  'validator.planRegister': ['name'],
  'signer.planOffer': ['to'],
  'proof.reserve': ['amount'],
  'proof.ring': ['message', 'addresses'],
  'proof.rewards': [],
  'request.create': ['amount'],
  'network.use': ['network'],
  'network.leave': ['network'],
  'network.reviewHistory': ['link'],
}

/**
 * What a parameter means, by "group command parameter", which replaces the API's description, and by
 * "group parameter" or "parameter", which stand in where it has none.
 */
export const MEANINGS: Record<string, string> = {
  address: 'A Sotto address',
  amount: 'How much',
  asset: `"native", or a token's id`,
  feePayer: 'Who bears the fee',
  file: 'The file to read',
  label: 'A private name for the address',
  note: 'A private note, which never leaves this wallet',
  payments: 'A list of objects, each with an address, an amount and optionally a memo and a lock',
  plan: 'The id of a plan that the running Sotto has made',
  speed: 'A higher speed pays a higher fee',
  'account account': "An account's id or name",
  'account key': 'The id of the key entry that it belongs to; the first by default',
  'account rename name': 'Its new name',
  'ceremony file': 'The assembled genesis',
  'ceremony assemble requests': "The validators' request files",
  'contact save id': 'The id of the contact to change; by default one is added',
  'contact search': 'Gives only the contacts that match this text',
  'history changes cursor': 'The cursor of the last row that was seen; from the start by default',
  'history format': 'The kind of file',
  'history kind': 'Gives only this kind; all kinds by default',
  'history id': `A row's id, from "sotto history"`,
  'note frozen': 'Lets the note back into payments',
  'payment from': 'The id or name of the account that pays',
  'payment to': 'The id or name of the account that receives',
  'payment unfinished': 'Gives only those that are still under way',
  'proof verify-many files': 'The proofs to check',
  'request amount': 'How much to ask for; by default the payer chooses',
  'request link': 'A sotto: payment link',
  'network file': 'The saved ledger',
  'network keepCopy': 'Stays a light node, and keeps no full copy of the ledger',
  'wallet file': 'The backup',
  'wallet history': 'Leaves the history out; a scan brings it back',
}

export const COLUMNS: Partial<Record<MethodName, string[]>> = {
  'history.list': ['time', 'kind', 'status', 'amount', 'asset', 'fee', 'memo', 'label', 'id'],
  'account.list': ['name', 'spendable', 'watchOnly', 'id'],
  'request.list': ['created', 'status', 'amount', 'received', 'overpaid', 'asset', 'memo', 'id'],
  'payment.list': ['created', 'status', 'amount', 'asset', 'fee', 'recipients', 'paid', 'id'],
  'payment.lost': ['time', 'amount', 'asset', 'memo', 'label', 'state', 'advice', 'id'],
  'network.reviewHistory': ['time', 'kind', 'amount', 'asset', 'memo', 'label', 'id'],
  'note.list': ['time', 'amount', 'asset', 'state', 'lock', 'memo', 'id'],
  'network.list': ['name', 'asset', 'engine', 'fullNode', 'audit', 'current', 'id'],
  'network.review': ['term', 'value', 'isDefault', 'meaning'],
  'validator.list': [
    'name',
    'status',
    'stake',
    'share',
    'commission',
    'commissionRise',
    'uptime',
    'yearlyReturn',
    'id',
  ],
  'stake.list': ['validatorName', 'staked', 'earned', 'withdrawable', 'unbonding', 'id'],
  'explorer.blocks': ['height', 'time', 'transactions', 'hash'],
  'proof.verifyMany': ['valid', 'kind', 'reason'],
  'config.show': ['key', 'value', 'source', 'description'],
  'config.set': ['key', 'value', 'source'],
}

/** These begin a home. Any other command says so if the home that it was given is not there. */
export const MAKES_HOME: MethodName[] = [
  'wallet.create',
  'wallet.restore',
  'wallet.import',
  'network.join',
  'network.demo',
  'ceremony.start',
  'config.set',
]

/** These keep nothing, and need nothing that a home holds. */
export const NEEDS_NO_HOME: MethodName[] = [
  'wallet.newPhrase',
  'network.preview',
  'network.review',
  'cometbft.find',
  'ceremony.inspect',
  'proof.verify',
  'proof.verifyMany',
  'proof.rewards',
  'app.selfTest',
]

/** Here `password` is being chosen, so a prompt asks twice. */
export const NEW_PASSWORD: MethodName[] = ['wallet.create', 'wallet.restore']

/** These must work while no provider answers, or do their own syncing. */
export const WITHOUT_SYNC =
  /^(provider\.|node\.|contact\.|address\.(get|check)$|network\.(use|leave|sync|setAudit|traffic)$|wallet\.sync$)/
