import { EMPTY_SNAPSHOT } from './snapshot.ts'
import { WorkingState } from './working-state.ts'

/** An empty state that lives in memory alone. */
export const memoryState = () => new WorkingState(EMPTY_SNAPSHOT)
