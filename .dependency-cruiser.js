// ESLint says which layer may import which. This sees the whole graph, so it finds circles of any length.

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    {
      name: 'no-circular',
      comment: 'Move what both need into a third file, or pass it in as an argument.',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
    {
      name: 'no-unresolved',
      comment: 'An import that cannot be followed could hide a circle.',
      severity: 'error',
      from: {},
      // scripts/build-kernel.ts makes these two, and neither imports anything of ours.
      to: { couldNotResolve: true, pathNot: ['^\\./unrolled$', '^\\./generated/wasm\\.ts$'] },
    },
  ],
  options: {
    // Our own files, and relative imports that lead nowhere. A package cannot close a circle.
    includeOnly: ['^src/', '^\\./', '^\\.\\./(?!.*node_modules/)'],
    // Counts `import type` too.
    tsPreCompilationDeps: true,
  },
}
