import { formatCount } from '../../../shared/amount.ts'
import type { Hold } from '../../../shared/api/signer.ts'
import { formatDate, formatDateTime, formatDuration } from '../../../shared/time.ts'

interface Facts extends Pick<Hold, 'reason' | 'height' | 'laterHeight'> {
  blockTime: number
  now: number
}

const span = (milliseconds: number) => formatDuration(Math.abs(milliseconds) / 1000)

export function explainHold({ reason, height, laterHeight, blockTime, now }: Facts): string {
  const later = `block ${formatCount(laterHeight ?? 0)}`
  const lacks = `This key has signed ${later}, but the stored ledger ends at ${formatCount(height)}. It will not sign those blocks again.`
  const doubt = laterHeight === null ? 'Members may hold later blocks than it does.' : lacks
  switch (reason) {
    case 'copy':
      return `This computer's Sotto folder was copied, moved or restored, so it signs no blocks. ${doubt}`
    case 'recovered':
      return `This computer has the network's signing key back, and signs no blocks yet. ${doubt}`
    case 'behind':
      return lacks
    case 'overtaken':
      return `This computer has stopped signing: it was put back to an earlier day, or another computer signs with its key. ${doubt}`
    case 'forked':
      return `This computer has stopped signing: a member holds a ${later} that this key signed in another history than this ledger's.`
    case 'standby':
      return 'This computer was told to stop signing blocks, so that another can take over.'
    case 'clock':
      return `This computer's clock says ${formatDate(now)}, ${span(now - blockTime)} after the last block, so it signs none. A block's date cannot be taken back.`
  }
}

export function withRemedy({ reason, message }: Hold): string {
  const how = 'use the banner in the window, or run "sotto network recover".'
  const remedy = {
    clock: `Correct the clock, and it carries on by itself. If the date is right, ${how}`,
    forked: 'To keep this history, use the banner in the window, or run "sotto network recover --abandon".',
    standby: `To pay from here, join with an invite from the computer that signs now. To sign here, ${how}`,
  }[reason as string]
  return `${message} ${remedy ?? `To carry on, ${how} If another computer signs, run "sotto node stand-by" here.`}`
}

export function skewWarning({ ahead, members }: { ahead: number; members: number }): string {
  const whose = members === 1 ? "a connected member's" : `those of ${formatCount(members)} connected members`
  return `This computer's clock is ${span(ahead)} ${ahead > 0 ? 'ahead of' : 'behind'} ${whose}. It dates the network's blocks, so check that it is right.`
}

export const futureHeadWarning = (blockTime: number) =>
  `The last block is dated ${formatDateTime(blockTime)}, which is still to come by this computer's clock. If the clock is slow, correct it. If it was ahead when it signed, members can verify nothing new until then.`
