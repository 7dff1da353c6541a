/** Every domain label of the protocol. A label has one use, and changes whenever what it covers does. */
export const LABELS = {
  // Generators
  authorityBase: 'sotto/v1/base/authority',
  valueBase: 'sotto/v1/base/value',
  imageBase: 'sotto/v1/base/image',
  topicBase: 'sotto/v1/base/topic',
  diversifiedBase: 'sotto/v1/base/diversified',

  // Keys
  spendKey: 'sotto/v1/key/spend',
  viewSecret: 'sotto/v1/key/view',
  imageKey: 'sotto/v1/key/image',
  incomingKey: 'sotto/v1/key/incoming',
  outgoingKey: 'sotto/v1/key/outgoing',
  addressKey: 'sotto/v1/key/address',
  positionKey: 'sotto/v1/key/position',
  consensusKey: 'sotto/v1/key/consensus',
  peerKey: 'sotto/v1/key/peer',
  gatewayKey: 'sotto/v1/key/gateway',
  standbyKey: 'sotto/v1/key/standby',
  copyTag: 'sotto/v1/key/copy-tag',
  nodeKeysCipher: 'sotto/v1/key/node-cipher',

  // Addresses
  networkTag: 'sotto/v1/address/network',
  diversifierTag: 'sotto/v1/address/tag',
  diversifierPad: 'sotto/v1/address/pad',
  addressTweak: 'sotto/v1/address/tweak',

  // Notes
  noteSecret: 'sotto/v1/note/secret',
  ephemeralSecret: 'sotto/v1/note/ephemeral',
  noteMask: 'sotto/v1/note/mask',
  noteTweak: 'sotto/v1/note/tweak',
  noteCipher: 'sotto/v1/note/cipher',
  viewTag: 'sotto/v1/note/view-tag',
  senderRecord: 'sotto/v1/note/record',

  // Kinds of proof, which separate themselves within a transcript
  ringSignature: 'sotto/v1/mlsag',
  schnorrSignature: 'sotto/v1/schnorr',
  nonces: 'sotto/v1/nonces',

  // The ledger
  transactionId: 'sotto/v1/transaction/id',
  context: 'sotto/v1/transaction/context',
  assetId: 'sotto/v1/asset/id',
  filler: 'sotto/v1/filler',
  balance: 'sotto/v1/transaction/balance',
  ring: 'sotto/v1/transaction/ring',
  range: 'sotto/v1/transaction/range',
  position: 'sotto/v1/transaction/position',
  possession: 'sotto/v1/validator/possession',
  founderRequest: 'sotto/v1/genesis/request',
  founderConsent: 'sotto/v1/genesis/consent',
  charter: 'sotto/v1/genesis/charter',
  genesis: 'sotto/v1/genesis',
  announcement: 'sotto/v1/gateway/announcement',
  addressTransfer: 'sotto/v1/gateway/address-transfer',
  addressCipher: 'sotto/v1/gateway/address-cipher',
  addressReceipt: 'sotto/v1/gateway/address-receipt',
  peerTunnelKey: 'sotto/v1/node/peer-tunnel-key',

  // Wallets
  keyEntry: 'sotto/v1/wallet/key-entry',
  offlineFile: 'sotto/v1/wallet/offline-file',

  // Members' proofs
  message: 'sotto/v1/proof/message',
  reserve: 'sotto/v1/proof/reserve',
  addressRing: 'sotto/v1/proof/address-ring',
  rewards: 'sotto/v1/proof/rewards',
} as const

export type Label = keyof typeof LABELS

/** The labels that Merlin and the `bulletproofs` crate fix. */
export const FOREIGN_LABELS = {
  strobe: 'STROBEv1.0.2',
  merlin: 'Merlin v1.0',
  rangeProof: 'rangeproof v1',
  innerProduct: 'ipp v1',
  generators: 'GeneratorsChain',
} as const
