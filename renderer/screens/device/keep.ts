import { Pin, PinOff, Undo2 } from 'lucide-react';
import type { Device, PinnedEpisode } from '#shared/contract/devices.ts';
import type { Episode } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { actionsOf, type Action } from '../../components/overlays/Menu.tsx';
import { toast } from '../../state/toasts.ts';
import { withUndo } from '../../state/undo.ts';
import type { SelectedEpisodes } from '../episodes/actions.ts';
import { sendToDevice } from './send.tsx';

type PinKind = 'kept' | 'sent' | null;
type Pins = ReadonlyMap<string, PinKind>;

const kindOf = ({ kept }: PinnedEpisode): PinKind => (kept ? 'kept' : 'sent');

async function setPins(deviceId: string, pins: Pins): Promise<void> {
  const idsOf = (...kinds: PinKind[]): string[] =>
    [...pins].flatMap(([id, kind]) => (kinds.includes(kind) ? id : []));
  const [kept, sent] = [idsOf('kept'), idsOf('sent')];
  // Sending alone would leave a kept episode kept.
  await core.call('devices.unpin', { deviceId, episodeIds: idsOf('sent', null) });
  if (sent.length > 0) await core.call('devices.send', { deviceId, episodeIds: sent });
  if (kept.length > 0) await core.call('devices.send', { deviceId, episodeIds: kept, keep: true });
}

/** Gives each episode the pin that `choose` returns for it, with undo. */
function changePins(
  deviceId: string,
  episodeIds: readonly string[],
  choose: (now: PinKind, episodeId: string) => PinKind | Promise<PinKind>,
  describe: (episodes: string) => string,
): Promise<void> {
  return withUndo(async () => {
    const pinned = await core.call('devices.pinnedEpisodes', { deviceId });
    const kinds = new Map(pinned.map((pin) => [pin.id, kindOf(pin)]));
    const [before, after] = [new Map<string, PinKind>(), new Map<string, PinKind>()];
    for (const id of episodeIds) {
      const now = kinds.get(id) ?? null;
      const wanted = await choose(now, id);
      if (wanted === now) continue;
      before.set(id, now);
      after.set(id, wanted);
    }
    const [first, second] = after.keys();
    if (first === undefined) {
      toast('There was nothing to change.');
      return undefined;
    }
    const { title } = await core.call('episodes.get', { episodeId: first });
    await setPins(deviceId, after);
    return {
      message: describe(second === undefined ? `“${title}”` : plural(after.size, 'episode')),
      undo: () => setPins(deviceId, before),
    };
  }).catch(reportError);
}

/** An unplayed episode then stays until it is played, like one that was sent. */
export function stopKeeping({ id, label }: Device, episodeIds: readonly string[]): Promise<void> {
  async function choose(now: PinKind, episodeId: string): Promise<PinKind> {
    if (now !== 'kept') return now;
    return (await core.call('episodes.get', { episodeId })).played ? null : 'sent';
  }
  return changePins(id, episodeIds, choose, (what) => `Stopped keeping ${what} on ${label}.`);
}

export function takeBack({ id, label }: Device, episodeIds: readonly string[]): Promise<void> {
  return changePins(
    id,
    episodeIds,
    (now) => (now === 'sent' ? null : now),
    (what) => `Took ${what} back from ${label}. The device’s rules now decide what stays.`,
  );
}

/** With one device, the labels say "the device". */
export function keepActions(
  { ids: episodeIds, loaded }: SelectedEpisodes,
  devices: readonly Device[],
): Action[] {
  const hasUnloaded = loaded.length < episodeIds.length;
  return devices.flatMap((device) => {
    const name = devices.length === 1 ? 'the device' : device.label;
    const linkOf = (episode: Episode): Episode['devices'][number] | undefined =>
      episode.devices.find(({ id }) => id === device.id);
    const links = loaded.map(linkOf);
    const mayBePinned = hasUnloaded && device.pinnedEpisodeCount > 0;
    const needsNoSync = !hasUnloaded && links.every((link) => link !== undefined);
    const keep = (): Promise<void> =>
      needsNoSync
        ? changePins(
            device.id,
            episodeIds,
            () => 'kept',
            (what) => `Kept ${what} on ${device.label}, even when played.`,
          )
        : sendToDevice(device, { episodeIds }, { keep: true });
    return actionsOf(
      (hasUnloaded || links.some((link) => !link?.kept)) && {
        label: `Keep on ${name}`,
        icon: Pin,
        run: keep,
      },
      (mayBePinned || links.some((link) => link?.kept)) && {
        label: `Stop keeping on ${name}`,
        icon: PinOff,
        run: () => stopKeeping(device, episodeIds),
      },
      (mayBePinned || links.some((link) => link?.pinned && !link.kept)) && {
        label: `Take back from ${name}`,
        icon: Undo2,
        run: () => takeBack(device, episodeIds),
      },
    );
  });
}
