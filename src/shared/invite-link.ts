export const INVITE_PREFIX = 'sotto://join/'
/** The second differs only in that it names an address on the DHT, so that an older release says to update. */
export const INVITE_VERSIONS = { direct: 1, withDht: 2 }

export const DHT_NOTICE =
  "This invite leads through the DHT, a directory of computers. Its nodes will see this computer's IP address and which computer it looks for, but nothing that you send."

const LINK = /sotto:\/\/join\/([\w-]*)/i

/** What follows the prefix, as the text stands and with its spaces taken out. Empty if it holds no invite. */
export const inviteReadings = (text: string): string[] =>
  [text, text.replace(/[\s\p{Cf}]/gu, '')].flatMap((spelling) => LINK.exec(spelling)?.[1] ?? [])

/** Whether checking this invite would touch the DHT. It looks at the version alone. */
export const leadsThroughDht = (text: string): boolean =>
  inviteReadings(text).some((encoded) => {
    const start = encoded.slice(0, 2).replace('-', '+').replace('_', '/')
    return start.length === 2 && atob(start).charCodeAt(0) === INVITE_VERSIONS.withDht
  })
