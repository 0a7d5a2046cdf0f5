import type { deviceChannels } from '#shared/contract/devices.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import type { Uses } from '../../platform/services.ts';
import { withDeviceLock } from '../../storage/device-lock.ts';
import { ejectVolume } from '../../storage/volumes/eject.ts';
import { deviceRow, forgetDevice, updateDevice } from '../../store/devices/devices.ts';
import { pin, pinnedEpisodes, send, unpin } from '../../store/devices/pins.ts';
import { importFiles } from '../downloads/import-files.ts';
import { findDevice } from './find.ts';
import { describeDevice, listDevices } from './listing.ts';
import type { Profiles } from './profiles.ts';
import type { DeviceRegistry } from './registry.ts';

export function deviceHandlers(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers' | 'log'>,
  registry: DeviceRegistry,
  profiles: Profiles,
): Handlers<typeof deviceChannels> {
  const { db, events, jobs } = services;
  const announce = (): void => events.changed('devices.changed', 'library.changed');
  function pinEpisodes(deviceId: string, episodeIds: readonly string[], keep: boolean): number {
    const pinned = keep
      ? pin(db, { deviceId, episodeIds, showIds: [] })
      : send(db, deviceId, episodeIds);
    announce();
    return pinned;
  }
  return {
    'devices.list': async () => listDevices(db, profiles, await registry.connected()),
    'devices.find': (input) => findDevice(db, registry, input),
    'devices.addFolder': async ({ path }) => {
      const device = await registry.locate({ path });
      registry.remember(device);
      return describeDevice(db, profiles, device);
    },
    'devices.forget': ({ deviceId }) => {
      forgetDevice(db, deviceId);
      announce();
    },
    'devices.update': async (input) => {
      const { deviceId: id, label, profile, autoSync, rules, declineSuggestion } = input;
      if (typeof profile === 'string') profiles.get(profile);
      // Auto-sync writes unasked, so neither a path nor a serial number is proof enough for it.
      if (autoSync && !deviceRow(db, id)?.has_identity)
        await registry.ensureIdentity(await registry.locate({ id }));
      await registry.ensureRecognisable(id);
      updateDevice(db, id, {
        label,
        profile,
        rules: rules && JSON.stringify(rules),
        suggestion_declined: declineSuggestion && 1,
        auto_sync: autoSync === undefined ? undefined : Number(autoSync),
      });
      announce();
    },
    'devices.repair': async ({ deviceId: id }) => {
      const device = await registry.locate({ id });
      await withDeviceLock(device, () => registry.ensureIdentity(device));
    },
    'devices.eject': async ({ deviceId }) => {
      const device = await registry.byId(deviceId);
      const { volume, label } = device;
      if (!volume)
        throw new AppError('unsupported', `${label} is a folder, so there is nothing to eject.`);
      await withDeviceLock(device, () => ejectVolume(volume, label));
      events.emit('devices.ejected', { deviceId });
      announce();
    },
    'devices.pin': async ({ latest, ...selection }) => {
      await registry.ensureRecognisable(selection.deviceId);
      const pinned = pin(db, selection, latest);
      announce();
      return { pinned, errors: [] };
    },
    'devices.send': async ({ deviceId, episodeIds, keep }) => {
      await registry.ensureRecognisable(deviceId);
      return { pinned: pinEpisodes(deviceId, episodeIds, keep), errors: [] };
    },
    'devices.pinnedEpisodes': ({ deviceId }) => pinnedEpisodes(db, deviceId),
    'devices.unpin': (selection) => {
      unpin(db, selection);
      announce();
    },
    'devices.pinFiles': ({ deviceId, paths, keep }) =>
      jobs.run({ kind: 'import', title: 'Importing files', subject: deviceId }, async (job) => {
        await registry.ensureRecognisable(deviceId);
        const { episodeIds, errors } = await importFiles(services, paths, job);
        return { pinned: pinEpisodes(deviceId, episodeIds, keep), errors };
      }),
  };
}
