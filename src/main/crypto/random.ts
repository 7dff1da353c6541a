/** Returns that many unpredictable bytes. The app passes the system's generator; tests pass a seeded one. */
export type Random = (length: number) => Uint8Array
