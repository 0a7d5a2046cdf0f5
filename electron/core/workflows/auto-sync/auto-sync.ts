import type { Notice } from '#shared/contract/app.ts';
import type { Client } from '#shared/contract/client.ts';
import type { SyncReport } from '#shared/contract/sync.ts';
import { awaitedEpisodes, isChange, summariseActions } from '#shared/devices/sync-summary.ts';
import { messageOf } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { asksWhatWasHeard } from '../../features/devices/listing.ts';
import type { Connected } from '../../features/devices/registry.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { deviceContents } from '../../store/devices/contents.ts';
import { rulesOf, updateDevice } from '../../store/devices/devices.ts';
import { reasonToAsk } from './reason-to-ask.ts';

/** The user may be marking episodes meanwhile, which changes the plan. */
const MAX_PLANS = 4;

interface Occasion {
  /** It follows "Heard up to here" on a device that is still plugged in. */
  isFollowUp: boolean;
  /** False while a follow-up is waiting. */
  mayEject: () => boolean;
}

type Needs = Uses<'db' | 'events'>;

/** Brings a device up to date, and returns what to tell the user. */
export async function autoSync(
  services: Needs,
  client: Client,
  device: Connected,
  { isFollowUp, mayEject }: Occasion,
): Promise<Notice | null> {
  const { db, events } = services;
  const { id: deviceId, label } = device;
  function needsAttention(title: string, body: string): Notice {
    updateDevice(db, deviceId, { attention: body });
    events.changed('devices.changed');
    return { title, body, deviceId };
  }
  const hadUnplayed = !isFollowUp && asksWhatWasHeard(db, device);
  try {
    const failedFeeds = isFollowUp ? 0 : await refreshLibrary(client);
    const failedDownloads = new Set<string>();
    const report = await downloadAndSync(services, client, deviceId, failedDownloads);
    if (typeof report === 'string')
      return needsAttention(`${label} is waiting for you`, `${report} Look over the plan first.`);
    if (report.cancelled) return null;
    const summary = [
      `${summariseActions(report.actions, 'done')}.`,
      failedFeeds > 0 && `${plural(failedFeeds, 'feed')} could not be refreshed.`,
      failedDownloads.size > 0 && `${plural(failedDownloads.size, 'download')} failed.`,
      report.errors[0]?.message,
    ]
      .filter(Boolean)
      .join(' ');
    if (report.errors.length > 0) return needsAttention(`${label} was synced in part`, summary);

    const ejects = rulesOf(db, deviceId).ejectAfterAutoSync && device.volume !== null && mayEject();
    if (isFollowUp && !ejects && !report.actions.some(isChange)) return null;
    const refusal =
      ejects &&
      (await client.call('devices.eject', { deviceId }).then(() => false as const, messageOf));
    if (refusal)
      return {
        title: `${label} is synced, but not ejected`,
        body: `${summary} ${refusal}`,
        deviceId,
      };
    const title = ejects ? `${label} is safe to unplug` : `${label} is synced`;
    // One notification at the end, since an earlier one would be taken for the sign to unplug.
    if (!hadUnplayed || !asksWhatWasHeard(db, device)) return { title, body: summary, deviceId };
    const body = `${summary} Mark what you have heard, to get the next episodes.`;
    return { title, body, deviceId, deviceTab: 'contents' };
  } catch (error) {
    const { code, message } = toFailure(error);
    // After marking episodes, the user may well have synced or unplugged it by hand.
    if (code === 'cancelled' || (isFollowUp && (code === 'busy' || code === 'device-gone')))
      return null;
    return needsAttention(`${label} was not synced`, message);
  }
}

/** Returns the number of feeds that failed. Without a network, what is downloaded already still goes across. */
async function refreshLibrary({ call }: Client): Promise<number> {
  const { errors } = await call('shows.refresh', {});
  // What was heard elsewhere leaves the player in this very sync.
  if ((await call('gpodder.status', {})).account) await call('gpodder.sync', {}).catch(() => null);
  return errors.length;
}

/** Returns the report, or else the reason why the user has to look at the plan. */
async function downloadAndSync(
  { db }: Needs,
  { call }: Client,
  id: string,
  failedDownloads: Set<string>,
): Promise<SyncReport | string> {
  const fetched = [
    await call('downloads.fetch', { choice: 'new' }),
    await call('sync.prepare', { deviceId: id }),
  ];
  for (let plans = 1; ; plans += 1) {
    for (const { episodeId } of fetched.flatMap(({ errors }) => errors))
      failedDownloads.add(episodeId);
    const plan = await call('sync.plan', { device: { id } });
    const episodeIds = awaitedEpisodes(plan.actions).filter(
      (episodeId) => !failedDownloads.has(episodeId),
    );
    if (episodeIds.length > 0 && plans < MAX_PLANS) {
      fetched.push(await call('sync.fetchAwaited', { deviceId: id, episodeIds }));
      continue;
    }
    const heard = deviceContents(db, id).flatMap((row) => (row.heard ? row.episode_id : []));
    const reason = reasonToAsk(plan, new Set(heard));
    if (reason !== null) return reason;
    try {
      return await call('sync.apply', { device: { id }, digest: plan.digest });
    } catch (error) {
      if (toFailure(error).code !== 'plan-changed' || plans >= MAX_PLANS) throw error;
    }
  }
}
