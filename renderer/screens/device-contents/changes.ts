import type { Device, DeviceEpisode } from '#shared/contract/devices.ts';
import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { toast } from '../../state/toasts.ts';
import { withUndo } from '../../state/undo.ts';
import { chooseTab } from '../device/tabs.ts';
import { updateVisit } from '../device/visits.ts';
import { offerUndo } from '../episodes/undo.ts';
import type { Move } from '../episodes/use-reordering.ts';
import { moved } from './moved.ts';

export function markHeard(
  { id: deviceId, lastSyncedAt }: Device,
  { id: throughEpisodeId, title }: DeviceEpisode,
): Promise<void> {
  // Plugging the player in would otherwise switch tabs, and hide the next step.
  chooseTab('contents');
  return withUndo(async () => {
    const done = await act('devices.heard', { deviceId, throughEpisodeId, spareNewArrivals: true });
    if (!done) return undefined;
    const { changed, spared, undoId } = done;
    updateVisit(deviceId, { answeredAt: Date.now(), marked: { lastSyncedAt } });
    if (spared > 0)
      toast(`Left ${plural(spared, 'episode')} unplayed that a sync has only just added.`);
    else if (changed === 0) toast('Everything up to there is played already.');
    if (changed === 0) return undefined;
    return {
      message: `Marked ${plural(changed, 'episode')} as played, up to “${title}”.`,
      async undo() {
        await core.call('lists.undo', { undoId });
        updateVisit(deviceId, { answeredAt: undefined, marked: undefined });
      },
    };
  });
}

let moving = Promise.resolve();

/** Moves take turns and read the order afresh, since a held key is faster than the list on screen. */
export function moveEpisodes(device: Device, episodeIds: string[], to: Move): Promise<void> {
  const deviceId = device.id;
  const isByHand = device.rules.playOrder === 'manual';
  moving = moving.then(async () => {
    const order = (await act('devices.contents', { deviceId }))?.next.map(({ id }) => id) ?? [];
    const wanted = moved(order, episodeIds, to);
    if (wanted.every((id, at) => id === order[at])) return;
    const done = await act('devices.reorder', { deviceId, episodeIds: wanted });
    await offerUndo(
      done && { ...done, changed: episodeIds.length },
      (what) =>
        isByHand ? `Moved ${what}.` : `Moved ${what}, and set the play order to “by hand”.`,
      { episodeIds, isQuiet: isByHand },
    );
  });
  return moving;
}
