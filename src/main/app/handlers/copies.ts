import type { copyMethods } from '../../../shared/api/copies.ts'
import type { Handlers } from '../../../shared/api/method.ts'
import { isoTime } from '../../../shared/time.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { App } from '../context.ts'
import { healthOf } from '../copies/health.ts'
import { readParts } from '../copies/ledger-part.ts'
import { loadParts } from '../copies/loading.ts'
import { savePart } from '../copies/saving.ts'
import { bytesOfFile, dayOf, savedFile } from './files.ts'

/** A network's name is anyone's text, and must not steer where a file goes. */
const fileNameOf = (name: string) => name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'network'

export const copyHandlers = (app: App): Handlers<typeof copyMethods> => ({
  'network.health': ({ network }) => healthOf(app, app.networks.get(network)),

  async 'network.saveCopy'(params, call) {
    const network = app.networks.get(params.network)
    const { bytes, time, ...rest } = await savePart(network, params, call)
    const name = `${fileNameOf(network.name)}-${dayOf(time)}-block-${rest.height}.sotto-ledger`
    return { ...savedFile(name, bytes), ...rest, blockTime: isoTime(time) }
  },

  async 'network.inspectCopy'({ file }) {
    const { origin, head } = (await readParts(bytesOfFile(file)))[0]!
    const { name, ticker } = origin.genesis.charter.parameters
    return {
      id: origin.chainId,
      name,
      ticker,
      fingerprint: hexOf(origin.genesisHash),
      height: head.header.height,
      blockTime: isoTime(toMilliseconds(head.header.time)),
      known: app.networks.all().some(({ id }) => id === origin.chainId),
    }
  },

  async 'network.loadCopy'(params, call) {
    const parts = await readParts(bytesOfFile(params.file))
    const { network, height, added } = await loadParts(app, parts, params, call)
    const { id, name, fingerprint } = network.summary()
    return { id, name, fingerprint, height, added, complete: height >= parts[0]!.head.header.height }
  },
})
