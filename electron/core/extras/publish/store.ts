import path from 'node:path';
import type { UploadRun } from '#shared/contract/extras/publish.ts';
import { AppError } from '#shared/errors.ts';
import type { Channel, FeedItem } from '#shared/feed/model.ts';
import {
  episodeDetailsSchema,
  publishSettingsSchema,
  showDetailsSchema,
  type Publication,
  type PublishedEpisode,
} from '#shared/publication.ts';
import type { Uses } from '../../platform/services.ts';

type Needs = Uses<'db' | 'events'>;
const RUNS_KEPT = 200;

/** `inherited` holds the imported feed's data. The editable details override it. */
export interface StoredShow extends Publication {
  inherited: Partial<Channel>;
}

export interface StoredEpisode extends PublishedEpisode {
  guid: string;
  inherited: Partial<FeedItem>;
  /** When the episode was last saved. A publication date after this time means that it is scheduled. */
  savedAt?: string;
}

export function showFolder({ home }: Uses<'home'>, { id }: Pick<Publication, 'id'>): string {
  return path.join(home.folder, 'published', id);
}

/** Parsed again, so that a field added later has its default. */
function toShow(record: string): StoredShow {
  const show = JSON.parse(record) as StoredShow;
  return {
    ...show,
    details: showDetailsSchema.parse(show.details),
    settings: publishSettingsSchema.parse(show.settings),
  };
}

export function listShows({ db }: Uses<'db'>): StoredShow[] {
  return db.column<string>('SELECT record FROM publications ORDER BY name').map(toShow);
}

export function findShow(services: Uses<'db'>, idOrName: string): StoredShow {
  const [record] = services.db.column<string>(
    'SELECT record FROM publications WHERE @key IN (id, name)',
    { key: idOrName },
  );
  if (record !== undefined) return toShow(record);
  const known = listShows(services)
    .map(({ name }) => `"${name}"`)
    .join(', ');
  throw new AppError(
    'not-found',
    `You publish no show called "${idOrName}".${known && ` Yours are ${known}.`}`,
  );
}

export function insertShow({ db, events }: Needs, show: StoredShow): void {
  const sql = 'INSERT OR IGNORE INTO publications VALUES (?, ?, ?)';
  if (db.run(sql, show.id, show.name, JSON.stringify(show)) === 0)
    throw new AppError('invalid-input', `You publish a show called "${show.name}" already.`);
  events.changed('publish.changed');
}

/** Use this for a change to an episode too, because that changes the feed. */
export function changeShow<Value>(
  services: Needs,
  idOrName: string,
  change: (show: StoredShow) => Value,
): Value {
  services.events.changed('publish.changed');
  return services.db.transaction(() => {
    const show = findShow(services, idOrName);
    show.changedAt = new Date().toISOString();
    const result = change(show);
    const record = JSON.stringify(show);
    services.db.run('UPDATE publications SET record = ? WHERE id = ?', record, show.id);
    return result;
  });
}

/** Newest first. */
export function episodesOf({ db }: Uses<'db'>, { id }: Publication): StoredEpisode[] {
  const sql = 'SELECT record FROM published_episodes WHERE publication_id = ? ORDER BY rowid DESC';
  return db
    .column<string>(sql, id)
    .map((record) => JSON.parse(record) as StoredEpisode)
    .map((episode) => ({ ...episode, details: episodeDetailsSchema.parse(episode.details) }))
    .sort((a, b) => (b.details.publishedAt ?? '').localeCompare(a.details.publishedAt ?? ''));
}

export function findEpisode(services: Uses<'db'>, show: Publication, id: string): StoredEpisode {
  const episode = episodesOf(services, show).find((each) => each.id === id);
  if (!episode)
    throw new AppError('not-found', `"${show.name}" has no episode with the id "${id}".`);
  return episode;
}

export function saveEpisode({ db }: Uses<'db'>, show: Publication, episode: StoredEpisode): void {
  const sql =
    'INSERT INTO published_episodes VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET record = excluded.record';
  const record = JSON.stringify({ ...episode, savedAt: new Date().toISOString() });
  db.run(sql, episode.id, show.id, record);
}

export function recordRun({ db, events }: Needs, show: Publication, run: UploadRun): void {
  db.run(
    'INSERT INTO upload_runs (publication_id, record) SELECT id, ? FROM publications WHERE id = ?',
    JSON.stringify(run),
    show.id,
  );
  db.run(
    'DELETE FROM upload_runs WHERE row IN (SELECT row FROM upload_runs WHERE publication_id = ? ORDER BY row DESC LIMIT -1 OFFSET ?)',
    show.id,
    RUNS_KEPT,
  );
  events.changed('publish.changed');
}

export function runsOf({ db }: Uses<'db'>, { id }: Publication): UploadRun[] {
  return db
    .column<string>('SELECT record FROM upload_runs WHERE publication_id = ? ORDER BY row DESC', id)
    .map((record) => JSON.parse(record) as UploadRun);
}
