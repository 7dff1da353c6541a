import { Command } from 'commander'
import { VERSION } from '../../../shared/version.ts'
import { addMethodCommands, defineMethod, groupOf } from './method-commands.ts'
import { addNodeRun } from './node-run.ts'
import { addOpenApp } from './open-app.ts'
import { addPayCommand } from './pay.ts'
import { addRelayRun } from './relay-run.ts'
import { addTestnet } from './testnet.ts'

const GUIDE = `
To begin:
  sotto wallet create main
  sotto network found "Our Co-op" --wallet main --supply 1000000    (or: sotto network join LINK)
  sotto node run

A password comes from SOTTO_PASSWORD, --password-file or a prompt.
Exit codes: 0 done, 1 refused or invalid, 2 bad usage or unreadable input.`

export function createProgram(): Command {
  const program = new Command('sotto')
    .description('A wallet and personal node for private payment networks.')
    .version(VERSION, undefined, 'Prints the version')
    .option(
      '--home <folder>',
      "Where wallets and networks are kept; or use SOTTO_HOME (default: Sotto's folder in your app data)",
    )
    .option('--json', 'Prints the result, or the error, as one JSON value')
    .option(
      '--config <path>',
      'A TOML, YAML or JSON file of settings; or use SOTTO_CONFIG (default: the one in the home)',
    )
    .option('--log-level <level>', 'How much is logged (error, warn, info, debug; default: info)')
    .option('--provider <urls>', 'More providers, separated by commas')
    .option(
      '--proxy <url>',
      'A SOCKS5 proxy for all traffic to providers, such as socks5://127.0.0.1:9050 (default: none)',
    )
    .option(
      '--rpc-port <port>',
      'Serves the wallet API on this port, for "node run" and "app"; 0 picks a free one (default: off)',
    )
    .option('--rpc-host <address>', 'The address that the wallet API listens on (default: 127.0.0.1)')
    .option('--self-test', 'Checks the kernel, addons, workers and database')
    .addHelpText('after', GUIDE)
    .showHelpAfterError('Add --help to see what it takes.')
    .exitOverride()

  defineMethod(program.command('status'), 'app.status')
  addPayCommand(program)
  defineMethod(program.command('verify'), 'proof.verify')
  defineMethod(program.command('validators'), 'validator.list')
  addMethodCommands(program)
  addOpenApp(groupOf(program, 'app'))
  addNodeRun(groupOf(program, 'node'))
  addTestnet(groupOf(program, 'network'))
  addRelayRun(program)
  return program
}
