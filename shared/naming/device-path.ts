import type { DeviceProfile } from '../profile.ts';
import type { EpisodeFacts } from './facts.ts';
import { renderSegment } from './render.ts';
import { byteLength, collisionSuffix, MAX_NAME_BYTES, safeName } from './safe-name.ts';
import { parseTemplate } from './template.ts';

export const PODCASTS_FOLDER = 'Podcasts';

/**
 * The path for a file, from the device's root. Each further attempt gives another name, for when the
 * earlier ones are taken; null means that no further one fits the limit.
 */
export type PathCandidates = (attempt: number) => string | null;

type NamingRules = Pick<
  DeviceProfile,
  'filename_template' | 'max_filename_length' | 'ascii_only' | 'preserve_structure'
>;

/** Throws a `TemplateError` for a bad template. */
export function createNamer(rules: NamingRules): (facts: EpisodeFacts) => PathCandidates {
  const template = parseTemplate(rules.filename_template);
  const limit = Math.min(rules.max_filename_length, MAX_NAME_BYTES);
  return (facts) => {
    const segments = template.map((parts) => renderSegment(parts, facts, rules.ascii_only));
    const stem = segments.pop() || 'Episode';
    const folders = segments.filter((name) => name !== null).map((name) => name || 'Podcast');
    if (!rules.preserve_structure)
      return candidates([], [...folders, stem].join('_'), facts, limit);
    const safeFolders = folders.map((name) => safeName(name, '', limit));
    return candidates([PODCASTS_FOLDER, ...safeFolders], stem, facts, limit);
  };
}

/** Without a profile, a file keeps the folder and name that it has in the library. */
export function libraryPathCandidates(
  folder: string,
  stem: string,
  facts: Pick<EpisodeFacts, 'id' | 'extension'>,
): PathCandidates {
  return candidates([PODCASTS_FOLDER, safeName(folder)], stem, facts, MAX_NAME_BYTES);
}

function candidates(
  folders: readonly string[],
  stem: string,
  { id, extension }: Pick<EpisodeFacts, 'id' | 'extension'>,
  limit: number,
): PathCandidates {
  return (attempt) => {
    const tail = `${collisionSuffix(id, attempt)}.${extension}`;
    return byteLength(tail) < limit ? [...folders, safeName(stem, tail, limit)].join('/') : null;
  };
}
