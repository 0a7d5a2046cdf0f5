import type { DeviceProfile } from '../devices/profile.ts';
import { foldToAscii, transliterate } from './ascii.ts';
import type { EpisodeFacts, Part } from './facts.ts';
import { renderSegment, valueOf } from './render.ts';
import { byteLength, collisionSuffix, MAX_NAME_BYTES, safeName } from './safe-name.ts';
import { sortableNumber } from './sort-keys.ts';
import { orderBasisOf, parseTemplate } from './template.ts';

export const PODCASTS_FOLDER = 'Podcasts';
/** Folding can make `{podcast_short}` longer. Beyond this, it could crowd `{order}` out of a name. */
const MAX_FOLDED_SHORT = 40;

/**
 * The path for a file, from the device's root. Each further attempt gives another name, for when the
 * earlier ones are taken; null means that no further one fits the limits.
 */
export type PathCandidates = (attempt: number) => string | null;

export interface Placing {
  part?: Part | null;
  /** From 1, numbers the extra folders that are used when the first is full. */
  overflow?: number;
  /** Leaves out what `{order}` changes beyond its own text, for a file that a release named. */
  asReleased?: boolean;
}

/** Throws a `TemplateError` for a bad template. */
export function createNamer(
  profile: DeviceProfile,
): (facts: EpisodeFacts, placing?: Placing) => PathCandidates {
  const template = parseTemplate(profile.filename_template);
  const deepest = profile.preserve_structure ? (profile.max_folder_depth ?? Infinity) : 0;
  const root = rootFolderOf(profile).split('/').filter(Boolean);
  const levels = deepest - root.length;
  // A player counts the slash that a path starts with, and one follows each folder.
  const roomBelow = (folders: readonly string[]): number =>
    (profile.max_path_length ?? Infinity) -
    1 -
    folders.reduce((sum, name) => sum + byteLength(name) + 1, 0);
  const limit = Math.min(profile.max_filename_length, MAX_NAME_BYTES);

  const hasOrder = orderBasisOf(template) !== null;

  return (given, { part, overflow = 0, asReleased = false } = {}) => {
    const sorts = hasOrder && !asReleased;
    const spelled = profile.transliterate ? transliterated(given) : given;
    const facts = sorts && profile.ascii_only ? withShortShow(spelled) : spelled;
    const segments = template.map((parts) => renderSegment(parts, facts, profile.ascii_only));
    const last = segments.pop() || 'Episode';
    const names = segments.filter((name) => name !== null).map((name) => name || 'Podcast');
    const stem = [...names.splice(levels), last].join('_');
    if (overflow > 0 && levels === 0) return () => null;
    if (overflow > 0 && names.length === 0) names.push('Part');
    const folderLimit = Math.min(limit, Math.floor(roomBelow(root) / (names.length + 1)) - 1);
    const folders = names.map((name, at) => {
      if (overflow === 0 || at < names.length - 1) return safeName(name, '', folderLimit);
      if (!sorts) return safeName(name, ` ${overflow + 1}`, folderLimit);
      // Shortened any further, the name would sort before the first folder's.
      return safeName(
        safeName(name, '', folderLimit),
        ` ${sortableNumber(overflow + 1, 1)}`,
        limit,
      );
    });
    const parents = [...root, ...folders];
    return candidates(parents, stem, facts, Math.min(limit, roomBelow(parents)), partSuffix(part));
  };
}

/** Where a profile's files go; empty for the device's root. */
export function rootFolderOf(profile: DeviceProfile | null): string {
  if (profile === null) return PODCASTS_FOLDER;
  const depth = profile.preserve_structure ? (profile.max_folder_depth ?? Infinity) : 0;
  return profile.root_folder.split('/').slice(0, depth).join('/');
}

/** Without a profile, a file keeps the folder and name that it has in the library. */
export function libraryPathCandidates(
  folder: string,
  stem: string,
  facts: Pick<EpisodeFacts, 'id' | 'extension'>,
  part?: Part | null,
): PathCandidates {
  return candidates(
    [PODCASTS_FOLDER, safeName(folder)],
    stem,
    facts,
    MAX_NAME_BYTES,
    partSuffix(part),
  );
}

/** Padded, so that the parts sort by name too. */
function partSuffix(part: Part | null | undefined): string {
  return part
    ? `_${String(part.number).padStart(Math.max(2, String(part.count).length), '0')}`
    : '';
}

function withShortShow(facts: EpisodeFacts): EpisodeFacts {
  const short = valueOf({ token: 'podcast_short', format: null }, facts) ?? '';
  return foldToAscii(short).length > MAX_FOLDED_SHORT
    ? { ...facts, podcast: foldToAscii(facts.podcast) }
    : facts;
}

function transliterated(facts: EpisodeFacts): EpisodeFacts {
  const { podcast, title, author } = facts;
  return {
    ...facts,
    podcast: transliterate(podcast),
    title: transliterate(title),
    author: author && transliterate(author),
  };
}

function candidates(
  folders: readonly string[],
  stem: string,
  { id, extension }: Pick<EpisodeFacts, 'id' | 'extension'>,
  limit: number,
  part: string,
): PathCandidates {
  return (attempt) => {
    const tail = `${collisionSuffix(id, attempt)}${part}.${extension}`;
    return byteLength(tail) < limit ? [...folders, safeName(stem, tail, limit)].join('/') : null;
  };
}
