import { readCount, readMoment, readOptionalAmount, refuse } from '../../typed.ts'
import type { Speed } from '../../wallet/SpeedField.vue'

export const blankOptions = () => ({
  speed: 'normal' as Speed,
  feePayer: 'sender' as 'sender' | 'receiver',
  maxFee: '',
  lockBy: 'none' as 'none' | 'time' | 'height',
  lockTime: '',
  lockHeight: '',
})
export type SendOptions = ReturnType<typeof blankOptions>

export function readLock({ lockBy, lockTime, lockHeight }: SendOptions) {
  if (lockBy === 'none') return undefined
  if (lockBy === 'height') return { height: readCount(lockHeight, 'lock') }
  return { time: readMoment(lockTime, 'lock') ?? refuse('lock', 'Enter a date and a time.') }
}

export const readFeeChoice = ({ speed, feePayer, maxFee }: SendOptions, decimals: number) => ({
  speed,
  feePayer,
  maxFee: readOptionalAmount(maxFee, decimals, 'maxFee'),
})
