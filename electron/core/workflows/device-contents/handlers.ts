import type { contentsChannels, DeviceContents } from '#shared/contract/devices.ts';
import type { Handlers } from '#shared/contract/index.ts';
import type { Profiles } from '../../features/devices/profiles.ts';
import type { DeviceRegistry } from '../../features/devices/registry.ts';
import type { UndoLog } from '../../features/playlists/undo.ts';
import type { Uses } from '../../platform/services.ts';
import { deviceContents, setDeviceContents } from '../../store/devices/contents.ts';
import { deviceRow } from '../../store/devices/devices.ts';
import { readManifest } from '../../sync/manifest.ts';
import { heldEpisodes } from '../device-sync/device-order.ts';
import { markHeard, reorderByHand } from './changes.ts';
import { contentsOf } from './contents.ts';
import { previewRules } from './preview.ts';

export function contentsHandlers(
  services: Uses<'db' | 'config' | 'events'>,
  registry: DeviceRegistry,
  profiles: Profiles,
  undoLog: UndoLog,
): Handlers<typeof contentsChannels> {
  const { db, events } = services;

  async function readContents(id: string): Promise<DeviceContents> {
    const device = deviceRow(db, id) ?? (await registry.byId(id));
    const profile = profiles.usableFor(device);
    const read = (): DeviceContents => contentsOf(services, id, profile);
    if (deviceContents(db, id).some(({ paths }) => paths === null))
      await learnPaths(id, read).catch(() => undefined);
    return read();
  }

  /** An earlier version stored only which episodes a device holds. Fails while the device is away. */
  async function learnPaths(id: string, read: () => DeviceContents): Promise<void> {
    const { entries } = await readManifest(await registry.open(await registry.locate({ id })));
    const files = new Map(heldEpisodes(entries).map((each) => [each.episodeId, each]));
    const held = read().episodes.map(
      ({ id: episodeId }) => files.get(episodeId) ?? { episodeId, paths: [], seconds: null },
    );
    setDeviceContents(db, id, held);
  }

  return {
    'devices.contents': ({ deviceId }) => readContents(deviceId),
    'devices.heard': async (input) => {
      const marked = markHeard(db, (await readContents(input.deviceId)).episodes, input);
      events.changed('library.changed');
      if ((await registry.connected()).some(({ id }) => id === input.deviceId))
        events.emit('devices.heard', { deviceId: input.deviceId });
      return { ...undoLog.record(marked), spared: marked.spared };
    },
    'devices.reorder': async (input) => {
      await registry.ensureRecognisable(input.deviceId);
      return undoLog.record(reorderByHand(services, input));
    },
    'devices.previewRules': ({ deviceId, rules }) => previewRules(services, deviceId, rules),
  };
}
