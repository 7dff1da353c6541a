// Where the command line departs from what the API table alone would give.
import type { MethodName } from '../../../shared/api/table.ts'
import type { Arguments } from './parameters.ts'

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
  proposal: 'Proposes and votes on parameter changes.',
  network: 'Founds, joins and audits networks.',
  provider: 'Manages the providers of a network.',
  node: "Runs and shares this computer's node.",
  cometbft: 'Finds the CometBFT program.',
  ceremony: 'Founds a network with several validators.',
  explorer: 'Shows verified blocks and transactions.',
  proof: 'Makes and checks proofs.',
  app: 'Opens the app.',
  config: 'Shows and changes settings.',
  task: 'Cancels work under way.',
}

/** What a group's name alone runs. */
export const GROUP_DEFAULTS: MethodName[] = ['balance.get', 'address.get', 'history.list', 'staking.info']

export const ARGUMENTS: Partial<Record<MethodName, Arguments>> = {
  'network.found': ['name'],
  'ceremony.request': ['name'],
  'ceremony.assemble': ['name', 'requests'],
  'stake.planRemove': ['position', 'amount'],
  'stake.planWithdraw': ['position'],
  'token.planIssue': ['name'],
  'validator.planRegister': ['name'],
  'proof.reserve': ['amount'],
  'proof.ring': ['message', 'addresses'],
  'proof.rewards': [],
  'request.create': ['amount'],
  'network.use': ['network'],
  'network.leave': ['network'],
}

export const COLUMNS: Partial<Record<MethodName, string[]>> = {
  'history.list': ['time', 'kind', 'status', 'amount', 'asset', 'fee', 'memo', 'label', 'id'],
  'account.list': ['name', 'spendable', 'watchOnly', 'id'],
  'request.list': ['created', 'status', 'amount', 'received', 'asset', 'memo', 'id'],
  'payment.list': ['created', 'status', 'amount', 'asset', 'fee', 'recipients', 'paid', 'id'],
  'note.list': ['time', 'amount', 'asset', 'state', 'lock', 'memo', 'id'],
  'network.list': ['name', 'asset', 'engine', 'fullNode', 'audit', 'current', 'id'],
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

/** Here `password` is being chosen, so a prompt asks twice. */
export const NEW_PASSWORD: MethodName[] = ['wallet.create', 'wallet.restore']

/** These must work while no provider answers, or do their own syncing. */
export const WITHOUT_SYNC =
  /^(provider\.|node\.|contact\.|address\.(get|check)$|network\.(use|leave|sync|setAudit|traffic)$|wallet\.sync$)/
