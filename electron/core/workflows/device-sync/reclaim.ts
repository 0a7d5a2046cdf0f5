import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Fingerprint } from '../../platform/files/fingerprint.ts';
import type { Inventory } from '../../sync/inventory.ts';
import { entryFor, type ManifestEntry } from '../../sync/manifest.ts';
import type { LocalFile } from '../../sync/model.ts';
import type { DeviceFile } from '../../sync/scan.ts';
import type { Selected } from './selection.ts';

const MAX_SAMPLES_KEPT = 50_000;

/** A file of another app, or of a manifest that was lost, whose audio looks like an episode's. */
export interface Lookalike {
  file: DeviceFile;
  episode: Selected & { original: LocalFile };
}

/** Samples by content or by file state, so that planning again reads nothing again. */
const samples = new Map<string, Promise<string | null>>();

/** For each entry of another library that is one of our episodes, the entry that would make it ours. */
export function adoptEntries(
  { theirs, owner, files }: Inventory,
  episodes: readonly Selected[],
): Map<ManifestEntry, ManifestEntry> {
  const byOrigin = new Map(episodes.map((each) => [each.pieces[0]?.labels.origin, each]));
  const byHash = new Map(episodes.map((each) => [each.original?.hash, each]));
  const present = new Set(files.map(({ path }) => collisionKey(path)));
  const adoptions = new Map<ManifestEntry, ManifestEntry>();
  for (const entry of theirs.filter(
    (each) => each.owner.startsWith('library:') && present.has(collisionKey(each.path)),
  )) {
    const labels = (byOrigin.get(entry.origin) ?? byHash.get(entry.sourceHash ?? entry.hash))
      ?.pieces[0]?.labels;
    if (labels)
      adoptions.set(entry, {
        ...entry,
        owner,
        episodeId: labels.episodeId,
        details: labels.details,
      });
  }
  return adoptions;
}

/** Compares the audio's length and a piece of it, which takes a few small reads a file. */
export async function findLookalikes(
  inventory: Inventory,
  files: readonly DeviceFile[],
  episodes: readonly Selected[],
): Promise<Lookalike[]> {
  const { disk, workers, signal } = inventory.inspector;
  const audio = files.filter(
    ({ kind, path }) => kind === 'file' && MEDIA_EXTENSIONS.has(extensionOf(path)),
  );
  const sources = episodes.filter(
    (episode): episode is Lookalike['episode'] => episode.original !== null,
  );
  if (audio.length === 0 || sources.length === 0) return [];
  if (samples.size > MAX_SAMPLES_KEPT) samples.clear();
  const sample = (file: string, key: string): Promise<string | null> => {
    const known =
      samples.get(key) ??
      workers.run('audioDigest', { file, whole: false }).catch(() => (samples.delete(key), null));
    samples.set(key, known);
    return known;
  };
  const [ofFiles, ofSources] = await Promise.all([
    Promise.all(
      audio.map(({ path, size, modifiedMs }) =>
        sample(disk.absolute(path), `${disk.absolute(path)} ${size} ${modifiedMs}`),
      ),
    ),
    Promise.all(sources.map(({ original }) => sample(original.file, original.hash))),
  ]);
  signal?.throwIfAborted();
  const unmatched = Map.groupBy(sources, (_episode, at) => ofSources[at]);
  unmatched.delete(null);
  // One file an episode: a second copy may be the user's own.
  return audio.flatMap((file, at) => {
    const episode = unmatched.get(ofFiles[at])?.shift();
    return episode ? { file, episode } : [];
  });
}

/** Reads each file in full. `same` is how alike it has to be: to the byte, or in its audio. */
export async function entriesForLookalikes(
  inventory: Inventory,
  lookalikes: readonly Lookalike[],
  same: 'bytes' | 'audio',
): Promise<ManifestEntry[]> {
  const { disk, workers, signal } = inventory.inspector;
  const audioOf = (file: string): Promise<string> =>
    workers.run('audioDigest', { file, whole: true }, signal);
  const entries: ManifestEntry[] = [];
  for (const { file, episode } of lookalikes) {
    const { original, pieces } = episode;
    const found: Fingerprint | null = await workers
      .run('fingerprint', { file: disk.absolute(file.path) }, signal)
      .catch(() => (signal?.throwIfAborted(), null));
    if (!found || !pieces[0]) continue;
    const isExact = found.hash === original.hash;
    if (
      !isExact &&
      (same === 'bytes' ||
        (await audioOf(disk.absolute(file.path))) !== (await audioOf(original.file)))
    )
      continue;
    const { episodeId, origin, details } = pieces[0].labels;
    entries.push({
      ...entryFor(inventory.owner, file.path, { episodeId, origin, details }, found),
      modifiedMs: file.modifiedMs,
      sourceHash: isExact ? undefined : original.hash,
    });
  }
  return entries;
}
