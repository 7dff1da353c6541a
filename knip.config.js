// Knip finds entry points in package.json and in the tools' own settings. A "!" marks what ships.

/** @type {import('knip').KnipConfiguration} */
export default {
  entry: [
    'src/main/crypto/kernel/assembly/exports.ts!',
    'src/preload/{index,browser}.ts!',
    'src/renderer/main.ts!',
    // People start these.
    'examples/*.js',
    'scripts/freeze/{chain,executions,founder-home,member-home}.ts',
    'scripts/no-compiler/node-gyp.js',
    'test/support/api-surface.ts',
    // Benchmarks and tests start these by their paths, as processes or workers.
    'bench/{age-chain,age-process,gateway-clients,scale-member}.ts',
    'test/built/electron/program.ts',
    'test/faults/{fuzzer,victim}.ts',
    'test/keep/moving-founder.ts',
    'test/support/slow-worker.ts',
  ],
  project: ['{src,bin}/**/*.{ts,js,vue}!', '{bench,e2e,examples,scripts,test}/**/*.{ts,js}'],
  ignoreDependencies: [
    // npm runs its program in node-gyp's place.
    'no-compiler',
    // A test calls the very copy that electron-builder has brought.
    'app-builder-lib',
  ],
  // Programs of the system, not of a package.
  ignoreBinaries: ['go', 'ip', 'openssl', 'prlimit'],
  // scripts/build-kernel.ts hands this module to the AssemblyScript compiler.
  ignoreUnresolved: ['./unrolled'],
  treatConfigHintsAsErrors: true,
}
