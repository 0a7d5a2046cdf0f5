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
const TEST_AIDS = { regex: '^#testing/', message: 'Test aids are for tests.' };
const folders = (names, message) => ({ regex: `^\\.{1,2}/(.*/)?(${names.join('|')})/`, message });

const RAW_RENAME = {
  selector: `CallExpression:matches([callee.name=/^rename(Sync)?$/], [callee.object.name='fs'][callee.property.name='rename'])`,
  message: 'Use files/rename.ts, which waits for a virus scanner to let go of the file.',
};
const RAW_MKDIR = {
  selector: `CallExpression:matches([callee.name=/^mkdir(Sync)?$/], [callee.property.name='mkdir']) Property[key.name='recursive']`,
  message: 'Use files/make-folder.ts, which also works for the root of a Windows drive.',
};

const HOSTS = folders(['desktop', 'web', 'cli', 'renderer'], 'The core does not know its hosts.');
const FOUNDATIONS = ['db', 'net', 'media', 'jobs', 'config', 'files', 'text'];
const MAIN_JOB = [
  'feeds',
  'imports',
  'library',
  'discovery',
  'downloads',
  'playlists',
  'listening',
  'processing',
  'devices',
  'sync',
  'upkeep',
  'gpodder',
  'backup',
];
const BUILT_ON_TOP = ['demo', 'sampler', 'publish', 'podping', 'crawl', 'value'];
const higherLayers = (names) => folders(names, 'A lower layer may not import a higher one.');
const inCore = (names) => names.map((name) => `electron/core/${name}/**`);

const forbidImports = (files, patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns: [...patterns, TEST_AIDS] }] },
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
  forbidImports(
    ['shared/**'],
    [ELECTRON, NODE, folders(['electron', 'renderer'], 'shared/ depends on nothing.')],
  ),
  forbidImports(
    ['renderer/**'],
    [ELECTRON, NODE, folders(['electron'], 'Reach the core through the contract.')],
  ),
  forbidImports(['electron/web/**', 'electron/cli/**'], [ELECTRON]),
  forbidImports(['electron/core/**'], [ELECTRON, HOSTS]),
  forbidImports(inCore(MAIN_JOB), [ELECTRON, HOSTS, higherLayers(BUILT_ON_TOP)]),
  forbidImports(inCore(FOUNDATIONS), [
    ELECTRON,
    HOSTS,
    higherLayers([...MAIN_JOB, ...BUILT_ON_TOP]),
  ]),
);
