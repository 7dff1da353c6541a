import { startShell } from './hosts/electron/shell.ts'

// Never awaited: Electron gets ready only after this module has finished loading.
void startShell(process.argv.slice(1))
