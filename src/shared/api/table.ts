import type { z } from 'zod'
import { accountMethods } from './accounts.ts'
import { appMethods } from './app.ts'
import { contactMethods } from './contacts.ts'
import { copyMethods } from './copies.ts'
import { explorerMethods } from './explorer.ts'
import { reviewMethods } from './founding-review.ts'
import { governanceMethods } from './governance.ts'
import { historyMethods } from './history.ts'
import { cometMethods, networkMethods } from './networks.ts'
import { paymentMethods } from './payments.ts'
import { proofMethods } from './proofs.ts'
import { reachMethods } from './reach.ts'
import { secondHistoryMethods } from './second-history.ts'
import { signerMoveMethods } from './signer-move.ts'
import { signerMethods } from './signer.ts'
import { stakingMethods } from './staking.ts'
import { tokenMethods } from './tokens.ts'
import { walletMethods } from './wallets.ts'

/** The one table from which the bridge, JSON-RPC, the command line and the reference all come. */
export const METHODS = {
  ...walletMethods,
  ...accountMethods,
  ...historyMethods,
  ...contactMethods,
  ...paymentMethods,
  ...tokenMethods,
  ...stakingMethods,
  ...governanceMethods,
  ...networkMethods,
  ...reviewMethods,
  ...reachMethods,
  ...signerMethods,
  ...signerMoveMethods,
  ...secondHistoryMethods,
  ...cometMethods,
  ...copyMethods,
  ...explorerMethods,
  ...proofMethods,
  ...appMethods,
}

export type MethodName = keyof typeof METHODS
export type Params<Name extends MethodName> = z.input<(typeof METHODS)[Name]['params']>
export type Result<Name extends MethodName> = z.output<(typeof METHODS)[Name]['result']>
export type Api = <Name extends MethodName>(method: Name, params: Params<Name>) => Promise<Result<Name>>

export const isMethodName = (name: string): name is MethodName => Object.hasOwn(METHODS, name)
