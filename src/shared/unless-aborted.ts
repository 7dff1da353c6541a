import { SottoError } from './errors.ts'

/** Stops waiting when the signal fires. The work itself goes on. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = () => reject(new SottoError('cancelled', 'The work was cancelled before it finished.'))
    if (signal?.aborted) cancel()
    signal?.addEventListener('abort', cancel, { once: true })
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', cancel))
  })
}
