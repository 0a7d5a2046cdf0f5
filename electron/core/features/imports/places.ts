import os from 'node:os';
import path from 'node:path';
import type { OutputOf } from '#shared/contract/index.ts';
import { userDisk } from '../../platform/files/user-disk.ts';

export async function usualPlaces(): Promise<OutputOf<'imports.places'>> {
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
  const exists = (file: string): Promise<unknown> => userDisk.stat(file).catch(() => null);
  const places: OutputOf<'imports.places'> = [];
  for (const folder of gpodder)
    if (await exists(path.join(folder, 'Database'))) places.push({ kind: 'gPodder', path: folder });
  for (const folder of tui)
    if (await exists(folder)) places.push({ kind: 'Podcast TUI', path: folder });
  return places;
}
