import type { RulesStatus } from '../../shared/api/governance.ts'
import { CALL_OFF_RULES, NO_WAY_BACK, noveltiesOf, UPDATE_FIRST } from '../../shared/rules-words.ts'
import { formatDateTime } from '../../shared/time.ts'

const LAST_DAY_MS = 86_400_000

interface Notice {
  /** A notice that was put away stays away until its topic changes. */
  topic: string
  tone: 'info' | 'warn'
  headline: string
  text: string
  offer?: { label: string; callOff: boolean }
}

type Upgrade = NonNullable<RulesStatus['upgrade']>

function passedNotice(upgrade: Upgrade, isLacking: boolean, now: number): Notice {
  const date = formatDateTime(upgrade.effectiveAt!)
  const topic = `passed/${upgrade.proposal}`
  if (!isLacking) {
    return {
      topic,
      tone: 'info',
      headline: `This network moves to rules ${upgrade.version} on ${date}`,
      text: 'Your Sotto is ready, and your money and history stay as they are. Members with an older Sotto must update before then.',
    }
  }
  const isLastDay = Date.parse(upgrade.effectiveAt!) - now < LAST_DAY_MS
  return {
    topic: `${topic}/${isLastDay ? 'last-day' : 'lacking'}`,
    tone: 'warn',
    headline: `Update Sotto before ${date}`,
    text: `This network then moves to rules ${upgrade.version}, which your Sotto lacks. Your money stays yours, but from then on you cannot pay or see new payments until you have updated.`,
  }
}

/** What a member is told about the rules. `operated` has the ids of the wallet's active validators. */
export function upgradeNotice(rules: RulesStatus, operated: string[], now: number): Notice | undefined {
  const { version, latest, upgrade } = rules
  if (version === null) return undefined
  const hasOneBesides = (others: string[]) => operated.some((id) => !others.includes(id))
  if (upgrade?.status === 'passed') {
    const canObject = version >= CALL_OFF_RULES && hasOneBesides(upgrade.objectors)
    const offer = canObject ? { label: 'Call it off', callOff: true } : undefined
    return { ...passedNotice(upgrade, upgrade.version > latest, now), offer }
  }
  const open = upgrade && upgrade.version <= latest ? upgrade : undefined
  if (version >= latest || !hasOneBesides(open?.voters ?? [])) return undefined
  const finality = version < CALL_OFF_RULES ? [NO_WAY_BACK] : []
  const text = [noveltiesOf(open?.version ?? latest), UPDATE_FIRST, ...finality].join(' ')
  return open
    ? {
        topic: `vote/${open.proposal}`,
        tone: 'info',
        headline: `Rules ${open.version} are proposed, and you can vote until ${formatDateTime(open.closesAt!)}`,
        text,
        offer: { label: 'Vote for the upgrade', callOff: false },
      }
    : {
        topic: `offer/${latest}`,
        tone: 'info',
        headline: `This network can move to rules ${latest}`,
        text,
        offer: { label: 'Upgrade', callOff: false },
      }
}
