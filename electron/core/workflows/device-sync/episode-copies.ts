import path from 'node:path';
import { extensionOf } from '#shared/audio-formats.ts';
import { NOT_DOWNLOADED } from '#shared/contract/sync.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import {
  createNamer,
  libraryPathCandidates,
  type PathCandidates,
  type Placing,
} from '#shared/naming/device-path.ts';
import type { EpisodeFacts } from '#shared/naming/facts.ts';
import { plainKey } from '#shared/naming/render.ts';
import { orderBasisOf, parseTemplate } from '#shared/naming/template.ts';
import { measureFile } from '../../features/local-files/files.ts';
import { lengthOf } from '../../features/local-files/lengths.ts';
import type { Processing, Rendition } from '../../features/processing/model.ts';
import type { Database } from '../../platform/db/database.ts';
import { toFailure } from '../../platform/failure.ts';
import { batchedRead } from '../../platform/files/batched-reads.ts';
import type { FileState } from '../../platform/files/fingerprint.ts';
import { flatMapInSlices } from '../../platform/jobs/in-slices.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import { factsOf } from '../../store/episode-facts.ts';
import { absolutePath } from '../../store/files.ts';
import { knownLength } from '../../store/lengths.ts';
import { EditsByShow } from '../../store/listening/show-edits.ts';
import { channelOf, showRow } from '../../store/shows.ts';
import { rulesFor } from '../../store/upkeep-rules.ts';
import { realName, type Labels, type ManifestEntry } from '../../sync/manifest.ts';
import { keyOf, type HeldFile, type LocalFile } from '../../sync/model.ts';
import type { ChosenEpisode } from './choose.ts';
import { resumeOf, type PlayerReports } from './edits/resume.ts';
import { hasName } from './in-order/has-name.ts';
import { correctedTracks } from './in-order/tracks.ts';

export type NameStyle = Pick<EpisodeFacts, 'sortKey'> & Pick<Placing, 'asReleased'>;

/** One file that the profile makes of a chosen episode. A split episode has several. */
export interface EpisodeCopy {
  episode: ChosenEpisode;
  facts: EpisodeFacts;
  original: LocalFile | null;
  /** True for one copy of each episode. */
  isFirst: boolean;
  /** Why it cannot be written. */
  obstacle: string | null;
  renameReason?: string;
  labels: Labels;
  rendition: Rendition | null;
  /** Its possible names. `overflow` numbers the extra folder to use when its own is full. */
  name: (overflow?: number, style?: NameStyle) => PathCandidates;
}

export interface CopyContext {
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>;
  processing: Processing;
  profile: DeviceProfile | null;
  /** Ours, by episode. */
  entries: ReadonlyMap<string, ManifestEntry[]>;
  /** The episodes of which the device has only a damaged copy. */
  damaged?: ReadonlySet<string>;
  reports?: PlayerReports;
  /** The positions in the plan that the user approved, who may have listened on since. */
  approvedResumes?: ReadonlyMap<string, number>;
  /** Whether real lengths are needed, for playlists or a budget. */
  timed: boolean;
  /** The user accepts that files on the device change, to put them in order. */
  acceptNames?: boolean;
  signal?: AbortSignal;
}

export const MISSING_SOURCE = 'missing from the downloads folder';

const digest = (value: unknown): string => sha256(JSON.stringify(value), 16);

/** Released manifests hold a digest of these facts, in this order. */
function detailsOf(facts: EpisodeFacts): string {
  const { id, podcast, title, author, number, season, index, publishedAt, extension } = facts;
  return digest({ id, podcast, title, author, number, season, index, publishedAt, extension });
}

export function copiesOf(
  chosen: readonly ChosenEpisode[],
  context: CopyContext,
): Promise<EpisodeCopy[]> {
  const { services, processing, profile, signal } = context;
  const namer = profile && createNamer(profile);
  const { downloadFolder } = services.config;
  const tracks = tracksToCorrect(chosen, context);
  const shows = new EditsByShow(services.db);
  const languages = profile?.announce ? languagesOf(services.db, chosen) : null;
  const stat = batchedRead(services.workers, 'stat');

  /** The library's file as it is now, also if it was changed outside Podferry. */
  async function currentFile(
    file: string,
    { size, modifiedMs, hash, marks }: FileState,
  ): Promise<LocalFile | null> {
    const now = await stat(file).catch(() => null);
    if (now?.kind !== 'file' || now.size === 0) return null;
    if (now.size === size && now.modifiedMs === modifiedMs)
      return { file, size, modifiedMs, hash, marks };
    const measured = await measureFile(services, file, signal).catch(() =>
      signal?.throwIfAborted(),
    );
    return measured ? { file, ...measured } : null;
  }

  async function copiesOfOne(episode: ChosenEpisode): Promise<EpisodeCopy[]> {
    const { row } = episode;
    const facts = factsOf(row);
    if (row.show_album !== null)
      facts.album = rulesFor(services, row.show_id).tag_album || row.show_album;
    const track = tracks.get(row.id);
    const file = row.path === null ? null : absolutePath(downloadFolder, row.path);
    const original = file === null ? null : await currentFile(file, row);
    const entries = context.entries.get(row.id) ?? [];
    const shared = {
      episodeId: row.id,
      origin: digest([row.show_url, row.guid ?? row.enclosure_url ?? row.hash]),
      details: detailsOf(facts),
    };
    const copy = (
      extension: string,
      labels: Partial<Labels>,
      rendition: Rendition | null = null,
    ): EpisodeCopy => ({
      episode,
      facts,
      original,
      isFirst: true,
      obstacle: null,
      labels: { ...shared, ...labels },
      rendition,
      name: (overflow, { sortKey, asReleased } = {}) => {
        const named = { ...facts, extension, sortKey };
        return namer
          ? namer(named, { part: labels.part, overflow, asReleased })
          : libraryName(file, downloadFolder, named, labels.part);
      },
    });
    // What the device has stays as it is while nothing else can be made.
    const asHeld = (obstacle: string): EpisodeCopy[] => {
      if (entries.length === 0) return [{ ...copy(facts.extension, {}), obstacle }];
      return entries.map((entry) => {
        const { part, speed, resumeSeconds } = entry;
        const seconds = knownLength(services.db, entry.hash) ?? entry.seconds;
        const extension = extensionOf(realName(entry)) || facts.extension;
        const held = copy(extension, { part, seconds, speed, resumeSeconds });
        // Without a profile the copy was named after the download, whose name is no longer known.
        const keptName: PathCandidates = (attempt) =>
          attempt === 0 ? realName(entry) : held.name()(attempt);
        return { ...held, obstacle, name: namer || file !== null ? held.name : () => keptName };
      });
    };
    // A deleted download is not waited for, or every sync would fetch again what was deleted to save space.
    const isNeeded = episode.pinned && (entries.length === 0 || context.damaged?.has(row.id));
    const wasDeleted = file === null && (row.deleted_at ?? row.tidied_at) !== null;
    if (wasDeleted && !(isNeeded && row.enclosure_url !== null)) return asHeld('download deleted');
    if (!original) return asHeld(file === null ? NOT_DOWNLOADED : MISSING_SOURCE);
    try {
      const wanted = profile && track !== undefined ? { ...profile, number_tracks: true } : profile;
      const edits = shows.has(row.show_id) ? shows.of(row, original.hash) : undefined;
      const latest = profile?.start_at_position ? resumeOf(row, entries, context.reports) : 0;
      const heardSeconds = Math.min(latest, context.approvedResumes?.get(row.id) ?? Infinity);
      const resumeSeconds = heardSeconds || undefined;
      const language = languages?.get(row.show_id);
      const subject = { facts, source: original, edits, heardSeconds, language };
      const renditions = await processing.describe(subject, wanted, signal);
      const speed = edits?.deviceSpeed ?? profile?.speed;
      if (renditions) {
        return renditions.map((each) =>
          copy(
            each.extension,
            {
              part: each.part ?? undefined,
              seconds: each.estimatedSeconds ?? undefined,
              speed: speed === 1 ? undefined : speed,
              resumeSeconds,
              track,
            },
            each,
          ),
        );
      }
      const seconds = context.timed
        ? await lengthOf(services, original, signal)
        : original.hash === row.hash
          ? row.measured_seconds
          : knownLength(services.db, original.hash);
      return [copy(facts.extension, { seconds: seconds ?? undefined, resumeSeconds })];
    } catch (error) {
      signal?.throwIfAborted();
      return asHeld(toFailure(error).message);
    }
  }
  return flatMapInSlices(chosen, async (episode) => {
    const copies = await copiesOfOne(episode);
    for (const later of copies.slice(1)) later.isFirst = false;
    return copies;
  });
}

function languagesOf(db: Database, chosen: readonly ChosenEpisode[]): Map<string, string | null> {
  const showIds = new Set(chosen.map(({ row }) => row.show_id));
  return new Map(Array.from(showIds, (id) => [id, channelOf(db, showRow(db, id)).language]));
}

function tracksToCorrect(
  chosen: readonly ChosenEpisode[],
  { profile, entries, acceptNames }: CopyContext,
): Map<string, number> {
  if (!profile?.correct_tracks || profile.number_tracks) return new Map();
  const namer = createNamer(profile);
  const basis = orderBasisOf(parseTemplate(profile.filename_template));
  // What a release put on a device is not copied again unasked.
  return correctedTracks(
    chosen.map(({ row }) => row),
    entries,
    (row, entry) => {
      if (acceptNames || entry.sortKey || basis === null) return false;
      const facts = factsOf(row);
      const named = { ...facts, sortKey: plainKey(basis, facts) };
      return hasName(entry, namer(named, { ...entry, asReleased: true }));
    },
  );
}

/** Puts right what a wrong header once said of a copy's length. The copy itself stays as it is. */
export function correctLengths(held: readonly HeldFile[], copies: readonly EpisodeCopy[]): void {
  const byKey = new Map(copies.map((each) => [keyOf(each.labels), each]));
  for (const file of held) {
    const { entry } = file;
    const copy = byKey.get(keyOf(entry));
    const seconds = copy?.labels.seconds;
    if (!copy || seconds === undefined) continue;
    const hasSameAudio =
      copy.obstacle !== null ||
      (copy.original?.hash === (entry.sourceHash ?? entry.hash) &&
        (copy.rendition?.keepsAudio ?? entry.processing === null));
    if (hasSameAudio && Math.abs(seconds - (entry.seconds ?? seconds)) > 1)
      file.entry = { ...entry, seconds };
  }
}

function libraryName(
  file: string | null,
  downloadFolder: string,
  facts: EpisodeFacts,
  part: Placing['part'],
): PathCandidates {
  if (file === null) return libraryPathCandidates(facts.podcast, facts.title, facts, part);
  const { dir, name } = path.parse(file);
  const folder = dir === downloadFolder ? facts.podcast : path.basename(dir);
  return libraryPathCandidates(folder, name, facts, part);
}
