import { ed25519 } from '@noble/curves/ed25519.js'
import { hash } from './hash.ts'

/** The Ed25519 seed under which a node's gateway is known. It follows from the node's keys, so recovery keeps it. */
export const gatewaySeed = (peerSeed: Uint8Array): Uint8Array => hash('gatewayKey', peerSeed)

/** That of a signer which stands by, and so leaves the first to the computer that takes over. */
export const standbySeed = (peerSeed: Uint8Array): Uint8Array => hash('standbyKey', peerSeed)

export const gatewayKey = (peerSeed: Uint8Array): Uint8Array => ed25519.getPublicKey(gatewaySeed(peerSeed))
