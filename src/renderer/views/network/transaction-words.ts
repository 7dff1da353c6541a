import type { PublicTransaction } from '../../../shared/api/explorer.ts'

/** "registerValidator" reads "Register validator". */
export function kindOf({ action, hasTokens }: PublicTransaction): string {
  if (!action) return hasTokens ? 'Token payment' : 'Payment'
  const words = action.replace(/[-_]|(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase()
  return words.charAt(0).toUpperCase() + words.slice(1)
}
