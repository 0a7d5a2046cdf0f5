import type { GpodderStatus } from '#shared/contract/gpodder.ts';
import type { Uses } from '../../platform/services.ts';
import * as gpodderStore from '../../store/listening/gpodder.ts';

/** The name under which the account's password is stored. */
export const SECRET_NAME = 'gpodder';

export function gpodderStatus({ db, config }: Uses<'db' | 'config'>): GpodderStatus {
  const account = config.values.gpodder;
  if (account === null) return { account, syncedAt: null, error: null, waiting: 0, warnings: [] };
  const { synced_at: syncedAt, error } = gpodderStore.stateFor(db, account);
  const waiting = gpodderStore.countUnsent(db);
  return { account, syncedAt, error, waiting, warnings: gpodderStore.feedWarnings(db) };
}
