import type { ManifestEntry } from './manifest.ts';
import type { Source, WantedFile } from './model.ts';
import type { Inspector } from './recognise.ts';
import type { DeviceFile } from './scan.ts';

export function entryFor(
  owner: string,
  path: string,
  { episodeId, origin, details }: WantedFile,
  { size, hash, marks }: Source,
): ManifestEntry {
  return {
    path,
    owner,
    episodeId,
    origin,
    details,
    size,
    hash,
    marks,
    modifiedMs: null,
    processing: null,
  };
}

/** For each entry of another library that is one of our episodes, the entry that would make it ours. */
export function adoptEntries(
  theirs: readonly ManifestEntry[],
  wanted: readonly WantedFile[],
  owner: string,
): Map<ManifestEntry, ManifestEntry> {
  const byOrigin = new Map(wanted.map((each) => [each.origin, each]));
  const byHash = new Map(wanted.map((each) => [each.source?.hash, each]));
  const adoptions = new Map<ManifestEntry, ManifestEntry>();
  for (const entry of theirs) {
    const match = byOrigin.get(entry.origin) ?? byHash.get(entry.hash);
    if (match)
      adoptions.set(entry, { ...entry, owner, episodeId: match.episodeId, details: match.details });
  }
  return adoptions;
}

/** With the manifest lost, a file that equals a wanted one byte for byte is taken to be our copy. */
export async function rebuildEntries(
  { disk, workers, signal }: Inspector,
  files: readonly DeviceFile[],
  wanted: readonly WantedFile[],
  owner: string,
): Promise<ManifestEntry[]> {
  const sizes = new Set(wanted.map(({ source }) => source?.size));
  const unclaimed = new Set(wanted);
  const entries: ManifestEntry[] = [];
  for (const file of files.filter(({ kind, size }) => kind === 'file' && sizes.has(size))) {
    const { hash } = await workers.run('fingerprint', { file: disk.absolute(file.path) }, signal);
    const match = [...unclaimed].find(({ source }) => source?.hash === hash);
    if (!match?.source) continue;
    // One file an episode: a second copy may be the user's own.
    unclaimed.delete(match);
    entries.push({
      ...entryFor(owner, file.path, match, match.source),
      modifiedMs: file.modifiedMs,
    });
  }
  return entries;
}
