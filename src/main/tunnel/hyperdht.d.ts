// The parts of these untyped packages that Sotto uses.
declare module 'hyperdht' {
  import type { EventEmitter } from 'node:events'

  export interface Endpoint {
    host: string
    port: number
  }
  export interface KeyPair {
    publicKey: Buffer
    secretKey: Buffer
  }
  /** A streamx duplex, which is not one of Node's. */
  export interface Stream extends EventEmitter {
    write(data: Uint8Array): boolean
    end(): void
    pause(): void
    resume(): void
    destroy(error?: Error): void
  }
  export interface RawStream extends Stream {
    socket: unknown
    remoteHost: string
    remotePort: number
    connect(socket: unknown, remoteId: number, port: number, host: string): void
  }
  export interface SecretStream extends Stream {
    publicKey: Buffer
    remotePublicKey: Buffer
    rawStream: RawStream
    /** Of whole frames, keep-alives included. */
    rawBytesRead: number
    /** True once the other end has acknowledged all that was written. */
    flush(): Promise<boolean>
  }
  export interface ServerOptions {
    relayThrough?: Buffer
    /** True refuses the handshake. */
    firewall?(remotePublicKey: Buffer, payload: unknown, from: Endpoint): boolean
  }
  export interface Server {
    /** The nodes that hold its announcement. */
    relayAddresses: Endpoint[]
    listen(keyPair: KeyPair): Promise<unknown>
    close(): Promise<void>
  }
  export interface Options {
    bootstrap: string[]
    host?: string
    port?: number[]
    ephemeral?: boolean
    keyPair?: KeyPair
  }

  export default class HyperDHT {
    static BOOTSTRAP: string[]
    static keyPair(seed?: Uint8Array): KeyPair
    static bootstrapper(port: number, publicHost: string, options: Options): HyperDHT
    constructor(options: Options)
    /** Its router gives each destination another port. */
    randomized: boolean
    fullyBootstrapped(): Promise<void>
    toArray(): Endpoint[]
    ping(node: Endpoint): Promise<unknown>
    findPeer(
      key: Buffer,
      options: { nodes: Endpoint[]; onlyClosestNodes: true; retries: number },
    ): AsyncIterable<{ from: Endpoint; to: Endpoint }>
    connect(key: Buffer): SecretStream
    createServer(options: ServerOptions, accept: (stream: SecretStream) => void): Server
    createRawStream(options?: object): RawStream
    destroy(options?: { force: boolean }): Promise<void>
  }
}

declare module 'blind-relay' {
  import type { EventEmitter } from 'node:events'
  import type { RawStream, SecretStream } from 'hyperdht'

  export class Server {
    constructor(options: { createStream(options: object): RawStream })
    accept(stream: SecretStream, options: { id: Buffer }): EventEmitter
  }
  export class Client {
    static from(stream: SecretStream, options: { id: Buffer }): Client
    /** Emits the id of the relay's end as `data`. */
    pair(isInitiator: boolean, token: Buffer, stream: RawStream): EventEmitter
  }
  const relay: { Server: typeof Server; Client: typeof Client; token(): Buffer }
  export default relay
}
