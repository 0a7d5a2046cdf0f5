import type { Client } from '#shared/contract/client.ts';
import type { ActionKind, SyncAction, SyncPlan } from '#shared/contract/sync.ts';
import { summariseActions } from '#shared/devices/sync-summary.ts';
import { plural } from '#shared/format.ts';
import type { Connected } from '../../features/devices/registry.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { deviceRow, updateDevice } from '../../store/devices/devices.ts';

interface Outcome {
  title: string;
  body: string;
  needsAttention: boolean;
}

/** Brings a device that was just plugged in up to date, if its owner asked for that. */
export async function autoSync(
  services: Uses<'host' | 'db' | 'events'>,
  client: Client,
  device: Connected,
): Promise<void> {
  const { db, events, host } = services;
  const isRecognised = device.identity.state === 'valid' || device.identity.state === 'empty';
  if (!isRecognised || !deviceRow(db, device.id)?.auto_sync) return;
  const outcome = await bringUpToDate(client, device).catch((error: unknown): Outcome | null => {
    const { code, message } = toFailure(error);
    if (code === 'cancelled') return null;
    return { title: `${device.label} was not synced`, body: message, needsAttention: true };
  });
  if (!outcome) return;
  if (outcome.needsAttention) {
    updateDevice(db, device.id, { attention: outcome.body });
    events.changed('devices.changed');
  }
  const notice = { title: outcome.title, body: outcome.body, deviceId: device.id };
  events.emit('app.notice', notice);
  host.notify?.(notice);
}

async function bringUpToDate({ call }: Client, { id, label }: Connected): Promise<Outcome | null> {
  // Without a network these report errors, and what is downloaded already still goes across.
  const feeds = await call('shows.refresh', {});
  // What was heard elsewhere leaves the player in this very sync.
  if ((await call('gpodder.status', {})).account) await call('gpodder.sync', {}).catch(() => null);
  const fetched = [
    await call('downloads.fetch', { choice: 'new' }),
    await call('sync.prepare', { deviceId: id }),
  ];

  const plan = await call('sync.plan', { device: { id } });
  const reason = reasonToAsk(plan);
  if (reason !== null) {
    return {
      title: `${label} is waiting for you`,
      body: `${reason} Look over the plan first.`,
      needsAttention: true,
    };
  }
  const report = await call('sync.apply', { device: { id }, digest: plan.digest });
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

function reasonToAsk({ actions, lostEpisodes, adoptable }: SyncPlan): string | null {
  const episodes = actions.filter(({ episodeId }) => episodeId !== null);
  if (lostEpisodes > 0) return 'It has lost every episode that was on it.';
  if (adoptable > 0) return `Another app has put ${plural(adoptable, 'episode')} on it already.`;
  if (!removesMost(episodes)) return null;
  return `This sync would remove ${countEpisodes(episodes, 'remove')} episodes, most of what is on it.`;
}

/** The parts of a split episode count once. */
function countEpisodes(actions: readonly SyncAction[], ...kinds: ActionKind[]): number {
  return new Set(
    actions.filter(({ kind }) => kinds.includes(kind)).map(({ episodeId }) => episodeId),
  ).size;
}

/** One played episode going is routine, even when it is the only one there. */
function removesMost(actions: readonly SyncAction[]): boolean {
  const removed = countEpisodes(actions, 'remove');
  const staying = countEpisodes(actions, 'keep', 'rename', 'update');
  return removed > 1 && removed > staying;
}
