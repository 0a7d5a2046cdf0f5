import type { ValidInputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import type { Uses } from '../../platform/services.ts';
import * as showStore from '../../store/shows.ts';
import { saveCredentials, splitLogin } from '../feeds/login.ts';
import { reschedule } from './refresh/refresh-state.ts';

export async function configureShow(
  services: Uses<'db' | 'secrets' | 'events'>,
  changes: ValidInputOf<'shows.configure'>,
): Promise<void> {
  const { db, events } = services;
  const { paused, refreshMinutes, tags, login } = changes;
  const { id, url, title, refreshed_at } = showStore.showRow(db, changes.showId);
  if (login !== undefined) {
    if (url === null) throw new AppError('invalid-input', `"${title}" has no feed.`);
    const credentials = login === null ? undefined : splitLogin(url, login).credentials;
    await saveCredentials(services, id, credentials);
  }
  db.transaction(() => {
    if (paused !== undefined) showStore.update(db, id, { paused: Number(paused) });
    if (refreshMinutes !== undefined) {
      showStore.update(db, id, { refresh_minutes: refreshMinutes });
      reschedule(db, id, Date.parse(refreshed_at ?? '') || 0);
    }
    if (tags !== undefined) showStore.replaceTags(db, id, tags);
  });
  events.changed('library.changed');
}
