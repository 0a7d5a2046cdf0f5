import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Inventory } from '../../sync/inventory.ts';
import { entryFor, type ManifestEntry } from '../../sync/manifest.ts';
import type { LocalFile } from '../../sync/model.ts';
import type { DeviceFile } from '../../sync/scan.ts';
import type { EpisodeCopy } from './episode-copies.ts';

const MAX_SAMPLES_KEPT = 50_000;

/** A file of another app, or of a manifest that was lost, whose audio looks like an episode's. */
export interface Lookalike {
  file: DeviceFile;
  episode: EpisodeCopy & { original: LocalFile };
}

/** Samples by content or by file state, so that planning again reads nothing again. */
const samples = new Map<string, Promise<string | null>>();

/** For each entry of another library that is one of our episodes, the entry that would make it ours. */
export function adoptEntries(
  { theirs, owner, files }: Inventory,
  episodes: readonly EpisodeCopy[],
): Map<ManifestEntry, ManifestEntry> {
  const byOrigin = new Map(episodes.map((each) => [each.labels.origin, each]));
  const byHash = new Map(episodes.map((each) => [each.original?.hash, each]));
  const present = new Set(files.map(({ path }) => collisionKey(path)));
  const adoptions = new Map<ManifestEntry, ManifestEntry>();
  for (const entry of theirs.filter(
    (each) => each.owner.startsWith('library:') && present.has(collisionKey(each.path)),
  )) {
    const labels = (byOrigin.get(entry.origin) ?? byHash.get(entry.sourceHash ?? entry.hash))
      ?.labels;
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
  episodes: readonly EpisodeCopy[],
): Promise<Lookalike[]> {
  const { storage, workers, signal } = inventory.inspector;
  const audio = files.filter(
    ({ kind, path }) => kind === 'file' && MEDIA_EXTENSIONS.has(extensionOf(path)),
  );
  const sources = episodes.filter(
    (episode): episode is Lookalike['episode'] => episode.original !== null,
  );
  if (audio.length === 0 || sources.length === 0) return [];
  if (samples.size > MAX_SAMPLES_KEPT) samples.clear();
  const sample = (key: string, digest: () => Promise<string>): Promise<string | null> => {
    const known = samples.get(key) ?? digest().catch(() => (samples.delete(key), null));
    samples.set(key, known);
    return known;
  };
  const [ofFiles, ofSources] = await Promise.all([
    Promise.all(
      audio.map(({ path, size, modifiedMs }) =>
        sample(`${storage.id} ${path} ${size} ${modifiedMs}`, () =>
          storage.audioDigest(path, false),
        ),
      ),
    ),
    Promise.all(
      sources.map(({ original: { file, hash } }) =>
        sample(hash, () => workers.run('audioDigest', { file, whole: false })),
      ),
    ),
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
  const { storage, workers, signal } = inventory.inspector;
  const entries: ManifestEntry[] = [];
  for (const { file, episode } of lookalikes) {
    const { original, labels } = episode;
    const found = await storage
      .fingerprint(file.path, {}, signal)
      .catch(() => (signal?.throwIfAborted(), null));
    if (!found) continue;
    const isExact = found.hash === original.hash;
    if (
      !isExact &&
      (same === 'bytes' ||
        (await storage.audioDigest(file.path, true, signal)) !==
          (await workers.run('audioDigest', { file: original.file, whole: true }, signal)))
    )
      continue;
    const { episodeId, origin, details } = labels;
    entries.push({
      ...entryFor(inventory.owner, file.path, { episodeId, origin, details }, found),
      modifiedMs: file.modifiedMs,
      sourceHash: isExact ? undefined : original.hash,
    });
  }
  return entries;
}
