import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Uses } from '../../platform/services.ts';

/** In the home folder, so that moving the downloads folder disturbs no transfer. */
export function partialFolder({ home }: Uses<'home'>): string {
  return path.join(home.folder, 'partial');
}

export function partialFile(services: Uses<'home'>, episodeId: string): string {
  return path.join(partialFolder(services), `${episodeId}.part`);
}

export function receivedBytes(services: Uses<'home'>, episodeId: string): number {
  return statSync(partialFile(services, episodeId), { throwIfNoEntry: false })?.size ?? 0;
}

/** The ids that have a partial file or a lock file. */
export function begunIds(services: Uses<'home'>): Set<string> {
  const folder = partialFolder(services);
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return new Set(names.map((name) => path.parse(name).name));
}
