import { isDeepStrictEqual } from 'node:util';
import type { AudioRecipe, TagRecipe } from '#shared/devices/processing-options.ts';
import type { Stretch } from '#shared/time-map.ts';
import type { ManifestEntry } from '../../sync/manifest.ts';
import type { ProcessingRecord } from '../../sync/model.ts';
import type { Announcement } from '../speech/announcement.ts';
import { digestOf } from './cache.ts';

export const OWN_SPEED_LABEL = "the show's own speed";

/** Everything that decides a rendition, except the source's content. Device manifests store it. */
export interface Recipe {
  audio: AudioRecipe | null;
  start: number;
  end: number | null;
  tags: TagRecipe;
  track: number | undefined;
  /** These three are absent unless they are used, so that released recipes stay equal. */
  skips?: Stretch[];
  resume?: number;
  announcement?: Announcement;
}

const asStored = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

export function recordOf(recipe: Recipe, labels: string[]): ProcessingRecord {
  const { audio, start, end, tags, track, skips, resume, announcement } = recipe;
  const edits = [skips, resume, announcement].filter((each) => each !== undefined);
  // Released manifests have no recipe, only a description with this ending. Never change it.
  const digest = digestOf([audio, start, end, tags, ...edits]).slice(0, 12);
  const ending = track === undefined ? ` ${digest}` : ` ${digest}, track ${track}`;
  return {
    recipe: asStored(recipe),
    description: labels.join(', ') + ending,
    matchesDescription: (stored) => stored.endsWith(ending),
  };
}

const read = (stored: unknown): Partial<Recipe> => stored ?? {};

export function hasSameAudio(recipe: Recipe, stored: unknown): boolean {
  const audioOf = (each: Partial<Recipe>): unknown =>
    asStored({ ...each, tags: null, track: null });
  return isDeepStrictEqual(audioOf(recipe), audioOf(read(stored)));
}

/** Why a copy is made again, where that is for a show's settings, a resume or an announcement. */
export function reasonForEdit(
  held: Pick<ManifestEntry, 'recipe' | 'processing'>,
  wanted: ProcessingRecord | null,
): string | undefined {
  const [before, now] = [read(held.recipe), read(wanted?.recipe)];
  const hasOwnSpeed = [held.processing, wanted?.description].some((description) =>
    description?.includes(OWN_SPEED_LABEL),
  );
  if (hasOwnSpeed && (before.audio?.speed ?? 1) !== (now.audio?.speed ?? 1))
    return "the show's speed changed";
  const from = Math.max(before.resume ?? 0, now.resume ?? 0);
  const skipsOf = ({ skips = [] }: Partial<Recipe>): Stretch[] =>
    skips.filter(({ endSeconds }) => endSeconds > from);
  if (!isDeepStrictEqual(skipsOf(before), skipsOf(now)))
    return now.skips ? 'what is skipped changed' : 'nothing is skipped any more';
  if (before.resume !== now.resume)
    return now.resume === undefined
      ? 'starts from the beginning again'
      : 'starts where you stopped';
  if (!isDeepStrictEqual(before.announcement, now.announcement)) return 'announcement changed';
  return undefined;
}
