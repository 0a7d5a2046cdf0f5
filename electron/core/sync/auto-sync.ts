import type { Client } from '#shared/contract/client.ts';
import type { SyncAction } from '#shared/contract/sync.ts';
import { plural } from '#shared/format.ts';
import { countKind, summariseActions } from '#shared/sync-summary.ts';
import type { Connected } from '../devices/registry.ts';
import { deviceRow } from '../devices/rows.ts';
import { toFailure } from '../failure.ts';
import type { Services } from '../services.ts';

interface Ending {
  title: string;
  body: string;
  needsAttention: boolean;
}

/** Brings a device that was just plugged in up to date, if its owner asked for that. */
export async function autoSync(
  services: Services,
  client: Client,
  device: Connected,
): Promise<void> {
  const { db, events, host } = services;
  if (!device.hasIdentity || !deviceRow(db, device.id)?.auto_sync) return;
  const ending = await bringUpToDate(client, device).catch((error: unknown): Ending | null => {
    const { code, message } = toFailure(error);
    if (code === 'cancelled') return null;
    return { title: `${device.label} was not synced`, body: message, needsAttention: true };
  });
  if (!ending) return;
  if (ending.needsAttention) {
    db.run('UPDATE devices SET attention = ? WHERE id = ?', ending.body, device.id);
    events.changed('devices.changed');
  }
  const notice = { title: ending.title, body: ending.body, deviceId: device.id };
  events.emit('app.notice', notice);
  host.notify?.(notice);
}

async function bringUpToDate({ call }: Client, { id, label }: Connected): Promise<Ending | null> {
  // Without a network these report errors, and what is downloaded already still goes across.
  const feeds = await call('shows.refresh', {});
  const fetched = [
    await call('downloads.fetch', { choice: 'new' }),
    await call('sync.prepare', { deviceId: id }),
  ];

  const { actions, digest } = await call('sync.plan', { device: { id } });
  if (removesMost(actions)) {
    const body = `This sync would remove ${countKind(actions, 'remove')} episodes, most of what is on it. Look over the plan first.`;
    return { title: `${label} is waiting for you`, body, needsAttention: true };
  }
  const report = await call('sync.apply', { device: { id }, digest });
  if (report.cancelled) return null;

  const failedDownloads = new Set(
    fetched.flatMap(({ errors }) => errors.map(({ episodeId }) => episodeId)),
  );
  const body = [
    `${summariseActions(report.actions, 'done')}.`,
    feeds.errors.length > 0 && `${plural(feeds.errors.length, 'feed')} could not be refreshed.`,
    failedDownloads.size > 0 && `${plural(failedDownloads.size, 'download')} failed.`,
    report.errors[0]?.message,
  ];
  const needsAttention = report.errors.length > 0;
  const title = needsAttention ? `${label} was synced in part` : `${label} is synced`;
  return { title, body: body.filter(Boolean).join(' '), needsAttention };
}

/** One played episode going is routine, even when it is the only one there. */
function removesMost(actions: readonly SyncAction[]): boolean {
  const removed = countKind(actions, 'remove');
  const staying =
    countKind(actions, 'keep') + countKind(actions, 'rename') + countKind(actions, 'update');
  return removed > 1 && removed > staying;
}
