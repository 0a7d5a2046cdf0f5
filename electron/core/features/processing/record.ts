import type { AudioRecipe, TagRecipe } from '#shared/devices/processing-options.ts';
import type { ProcessingRecord } from '../../sync/model.ts';
import { digestOf } from './cache.ts';

/** Everything that decides a rendition, except the source's content. Device manifests store it. */
interface Recipe {
  audio: AudioRecipe | null;
  start: number;
  end: number | null;
  tags: TagRecipe;
  track: number | undefined;
}

export function recordOf(recipe: Recipe, labels: string[]): ProcessingRecord {
  const { audio, start, end, tags, track } = recipe;
  // Released manifests have no recipe, only a description with this ending. Never change it.
  const digest = digestOf([audio, start, end, tags]).slice(0, 12);
  const ending = track === undefined ? ` ${digest}` : ` ${digest}, track ${track}`;
  return {
    recipe: JSON.parse(JSON.stringify(recipe)) as unknown,
    description: labels.join(', ') + ending,
    matchesDescription: (stored) => stored.endsWith(ending),
  };
}
