import type { BuildOptions } from 'esbuild';

/** CommonJS, because a sandboxed preload and workers inside an asar archive need it. */
export const BUNDLES: BuildOptions = {
  entryPoints: {
    cli: 'electron/cli/main.ts',
    worker: 'electron/core/worker.ts',
    main: 'electron/desktop/main.ts',
    preload: 'electron/desktop/preload.ts',
  },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node22',
  mainFields: ['module', 'main'],
  alias: {
    // Its ES module needs import.meta.url, which a CommonJS bundle lacks.
    openpgp: './node_modules/openpgp/dist/node/openpgp.min.cjs',
    // dhive's own transport is never used, and loading it prints a deprecation warning.
    'cross-fetch': 'undici',
  },
  // ssh2 works without its optional addons.
  external: [
    '*.node',
    'cpu-features',
    'electron',
    'better-sqlite3',
    'drivelist',
    '@ffmpeg-installer/ffmpeg',
  ],
  // Loads the externals with require(), which can look inside an asar archive.
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
};
