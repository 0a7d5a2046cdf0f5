import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}', 'e2e/**', 'testing/**'];

const ELECTRON = {
  regex: '^electron(-store)?(/|$)',
  message: 'Only electron/desktop may use Electron.',
};
const NODE = { regex: '^node:', message: 'This code also runs in the browser.' };
const ALL_SERVICES = {
  regex: '/services\\.ts$',
  importNames: ['Services'],
  message: "Name the services that you use: Uses<'db' | 'events'>.",
};

const RAW_RENAME = {
  selector: `CallExpression:matches([callee.name=/^rename(Sync)?$/], [callee.object.name='fs'][callee.property.name='rename'])`,
  message: 'Use files/rename.ts, which waits for a virus scanner to let go of the file.',
};
const RAW_MKDIR = {
  selector: `CallExpression:matches([callee.name=/^mkdir(Sync)?$/], [callee.property.name='mkdir']) Property[key.name='recursive']`,
  message: 'Use files/make-folder.ts, which also works for the root of a Windows drive.',
};

const SYNC_FILE_CALLS = {
  regex: '^(node:)?fs$|/files/',
  importNamePattern: 'Sync$|^default$',
  message: 'A hung disk would freeze the window. Use node:fs/promises, or files/user-disk.ts.',
};
const MAY_BLOCK = [
  // These touch only the home folder.
  'electron/core/platform/{log.ts,config/*,db/*,files/make-folder.ts,files/rename.ts}',
  'electron/core/features/downloads/{partial-files,download-lock}.ts',
  'electron/core/extras/sampler/{export-pack,sources/archives}.ts',
  'electron/desktop/{main,window-state}.ts',
  // These run in worker threads.
  'electron/core/platform/files/read-many.ts',
  'electron/core/formats/other-apps/{fields,database}.ts',
  'electron/core/extras/sampler/render/{pcm,tasks}.ts',
  // These run only on the command line, which has no window.
  'electron/cli/**',
  'electron/core/extras/crawl/{audit,sources/external-db,sources/snapshot-download}.ts',
];

/** The directions between the project's own folders are in .dependency-cruiser.js. */
const forbidImports = (files, patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  globalIgnores(['dist', 'release', 'test-results', 'playwright-report']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['renderer/**'],
    extends: [reactHooks.configs.flat.recommended],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['electron/**'],
    ignores: [...TESTS, 'electron/core/platform/files/**'],
    rules: { 'no-restricted-syntax': ['error', RAW_RENAME, RAW_MKDIR] },
  },
  {
    files: ['electron/**/*.ts'],
    ignores: [...TESTS, ...MAY_BLOCK],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [SYNC_FILE_CALLS] }],
    },
  },
  forbidImports(['shared/**', 'renderer/**'], [ELECTRON, NODE]),
  forbidImports(['electron/{web,cli,core}/**'], [ELECTRON]),
  forbidImports(['electron/core/*/**'], [ELECTRON, ALL_SERVICES]),
);
