import type { Feature } from '../feature.ts'
import { allocation } from './allocation/feature.ts'
import { governance } from './governance/feature.ts'
import { staking } from './staking/feature.ts'
import { tokens } from './tokens/feature.ts'

/** Every feature of the ledger. The order is part of the rules: add new ones at the end. */
export const FEATURES = [allocation, tokens, staking, governance] as const

/** The same, for running their hooks. */
export const HOOKS: readonly Feature[] = [...FEATURES]
