import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { BuildOptions, Plugin } from 'rolldown';

/** The voice has 21 MB, too much for Base64 in a script. Importing it gives the path of its copy. */
const VOICE_FILE: Plugin = {
  name: 'voice-file',
  load: {
    filter: { id: /flite\.wasm$/ },
    handler(id) {
      this.emitFile({ type: 'asset', fileName: 'flite.wasm', source: readFileSync(id) });
      const code =
        "import path from 'node:path'; export default path.join(__dirname, 'flite.wasm');";
      return { code, moduleType: 'js' };
    },
  },
};

const COMMON = {
  plugins: [VOICE_FILE],
  platform: 'node',
  // ssh2 works without its optional addons.
  external: [
    /\.node$/,
    'cpu-features',
    'electron',
    'better-sqlite3',
    'drivelist',
    '@ffmpeg-installer/ffmpeg',
  ],
  resolve: {
    mainFields: ['module', 'main'],
    alias: {
      // Its ES module needs import.meta.url, which a CommonJS bundle lacks.
      openpgp: path.resolve('node_modules/openpgp/dist/node/openpgp.min.cjs'),
      // dhive's own transport is never used, and loading it prints a deprecation warning.
      'cross-fetch': 'undici',
    },
  },
  moduleTypes: { '.wasm': 'base64' },
  transform: { target: 'node22' },
  checks: { bundlerTimings: false },
} satisfies BuildOptions;

/** CommonJS, because a sandboxed preload and workers inside an asar archive need it. */
const OUTPUT = {
  dir: 'dist',
  format: 'cjs',
  entryFileNames: '[name].cjs',
  // Beside the entries, so that `__dirname` means the same in all of them.
  chunkFileNames: 'part-[name]-[hash].cjs',
  // require() can look inside an asar archive.
  dynamicImportInCjs: false,
  comments: false,
} satisfies BuildOptions['output'];

/** Each `import()` becomes a part that is read only when it is needed, which keeps start-up short. */
export const BUNDLES: BuildOptions[] = [
  {
    ...COMMON,
    input: {
      cli: 'electron/cli/main.ts',
      worker: 'electron/core/worker.ts',
      main: 'electron/desktop/main.ts',
    },
    output: OUTPUT,
  },
  // A sandboxed preload can load no other file.
  { ...COMMON, input: { preload: 'electron/desktop/preload.ts' }, output: OUTPUT },
];

/** The worker alone, for the unit tests. */
export function workerBundle(dir: string): BuildOptions {
  return { ...COMMON, input: { worker: 'electron/core/worker.ts' }, output: { ...OUTPUT, dir } };
}
