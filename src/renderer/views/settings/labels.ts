/** The settings of the General tab. All others, known here or not, are under Advanced. */
export const GENERAL = ['ui.theme', 'wallet.autoLockMinutes', 'ui.notifications', 'ui.tray']

export const LABELS: Record<string, string> = {
  'ui.theme': 'Theme',
  'ui.notifications': 'Notifications',
  'ui.tray': 'Keep running in the tray',
  'wallet.autoLockMinutes': 'Idle minutes before locking',
  'log.level': 'Log level',
  providers: 'Extra providers',
  proxy: 'Proxy',
  'node.host': 'Gateway address',
  'node.port': 'Gateway port',
  'node.publicUrl': 'Public address',
  'dht.bootstrap': 'DHT bootstrap nodes',
  'dht.relay': 'Relay',
  'rpc.host': 'Wallet API address',
  'rpc.port': 'Wallet API port',
  'cometbft.path': 'CometBFT program',
  'cometbft.port': 'CometBFT port',
  'cometbft.peers': 'CometBFT peers',
}
