import type { ValidInputOf } from '#shared/contract/index.ts';
import { skipsOf } from '#shared/show-edits.ts';
import type { Stretch } from '#shared/time-map.ts';
import type { Uses } from '../../platform/services.ts';
import { episodeRow } from '../../store/episodes.ts';
import { EditsByShow } from '../../store/listening/show-edits.ts';
import { chapterLists } from './chapters.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>;

export async function playerSkips(
  services: Needs,
  { episodeId, seconds, isStream }: ValidInputOf<'listening.skips'>,
): Promise<Stretch[]> {
  const { db } = services;
  const rules = new EditsByShow(db).of(episodeRow(db, episodeId));
  const found = rules.skipChapters.length > 0 ? await chapterLists(services, episodeId) : null;
  const { fromFile = [], fromFeed = [] } = found ?? {};
  // A stream may have other adverts than the download, in other places.
  return isStream
    ? skipsOf({ ...rules, repeats: [] }, seconds, [fromFeed])
    : skipsOf(rules, seconds, [fromFile, fromFeed]);
}
