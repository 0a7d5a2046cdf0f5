// The core's groups, lowest first. A group imports only from itself and those before it.
const GROUPS = [
  'platform',
  'formats',
  'store',
  'storage',
  'sync',
  'features',
  'workflows',
  'extras',
];
const CORE = '^electron/core/';
const inGroups = (groups) => `${CORE}(${groups.join('|')})/`;

const forbid = (name, from, to) => ({
  name,
  severity: 'error',
  from: { path: from },
  to: { path: to },
});

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'no-folder-cycles',
      severity: 'error',
      scope: 'folder',
      from: { path: `${CORE}[^/]+/[^/]+$` },
      to: { circular: true, path: `${CORE}[^/]+/[^/]+$` },
    },
    ...GROUPS.map((group, at) =>
      forbid(`${group}-imports-only-lower-groups`, inGroups([group]), [
        `${CORE}[^/]+$`,
        ...GROUPS.slice(at + 1).map((higher) => inGroups([higher])),
      ]),
    ),
    forbid('extras-stand-alone', `${CORE}extras/([^/]+)/`, `${CORE}extras/(?!$1/)`),
    forbid(
      'devices-know-no-library',
      inGroups(['formats', 'storage', 'sync']),
      inGroups(['store']),
    ),
    forbid('core-knows-no-host', CORE, '^(electron/(?!core/)|renderer/)'),
    forbid('renderer-uses-the-contract', '^renderer/', '^electron/'),
    forbid(
      'screens-do-not-import-routes',
      '^renderer/screens/',
      '^renderer/(routes|shell/screens)\\.ts$',
    ),
    forbid('shared-depends-on-nothing', '^shared/', '^(electron|renderer)/'),
    forbid('test-aids-are-for-tests', '^(electron|renderer|shared)/', '^testing/'),
  ],
  options: {
    // Imports of types alone are gone after compiling, so they are not counted.
    tsPreCompilationDeps: false,
    exclude: ['node_modules', '\\.test\\.tsx?$'],
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node'] },
  },
};
