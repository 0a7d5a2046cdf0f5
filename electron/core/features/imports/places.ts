import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { OutputOf } from '#shared/contract/index.ts';

export function usualPlaces(): OutputOf<'imports.places'> {
  const { GPODDER_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  const inUserFolder = (...names: string[]): string => path.join(os.homedir(), ...names);
  const support = inUserFolder('Library', 'Application Support');
  const gpodder = [
    GPODDER_HOME ?? inUserFolder('gPodder'),
    inUserFolder('Documents', 'gPodder'),
    path.join(support, 'gPodder'),
  ];
  const tui = [
    XDG_DATA_HOME ?? inUserFolder('.local', 'share'),
    support,
    ...(APPDATA ? [APPDATA] : []),
  ].map((base) => path.join(base, 'podcast-tui'));
  return [
    ...gpodder
      .filter((folder) => existsSync(path.join(folder, 'Database')))
      .map((folder) => ({ kind: 'gPodder' as const, path: folder })),
    ...tui
      .filter((folder) => existsSync(folder))
      .map((folder) => ({ kind: 'Podcast TUI' as const, path: folder })),
  ];
}
