import { isUnreadable, type Device } from '#shared/contract/devices.ts';
import { summariseActions } from '#shared/devices/sync-summary.ts';
import { AppError } from '#shared/errors.ts';
import { formatBytes } from '#shared/format.ts';
import type { CliCommand } from '../../command.ts';
import { table } from '../../output.ts';
import { findDevice, findOrAddDevice, onDevice } from './find.ts';

export function stateOf(device: Device): string {
  if (!device.connected) return 'not plugged in';
  if (isUnreadable(device)) return 'cannot be read';
  return device.freeBytes === null ? '' : `${formatBytes(device.freeBytes)} free`;
}

export function problemsOf({ label, problem, attention }: Device): string[] {
  return [problem && `${problem.cause} ${problem.cure}`, attention].flatMap((text) =>
    text === null ? [] : `${label}: ${text}`,
  );
}

export function addManageCommands(parent: CliCommand): void {
  parent
    .command('list')
    .description('list what is plugged in, and the known devices that are not')
    .libraryAction(async ({ call }) => {
      const devices = await call('devices.list', {});
      // Until a device is added, its id lasts only as long as this command.
      const idOf = ({ id, known }: Device): string | null => (known ? id : null);
      const rows = devices.map((device) => [
        idOf(device) ?? '(new)',
        device.label,
        device.path,
        stateOf(device),
        device.profile ?? '',
      ]);
      return {
        json: devices.map((device) => ({ ...device, id: idOf(device) })),
        lines:
          rows.length > 0 ? table(rows) : ['No devices yet. Try "podferry device set <path>".'],
        warnings: devices.flatMap(problemsOf),
      };
    });

  onDevice(parent, 'history', 'list its past syncs, newest first').libraryAction(
    async (client, name: string) => {
      const { id, label } = await findOrAddDevice(client, name);
      const syncs = await client.call('sync.history', { deviceId: id });
      const rows = syncs.map(({ startedAt, actions, errors, cancelled }) => [
        startedAt,
        summariseActions(actions, 'done'),
        cancelled ? 'Cancelled.' : errors.map(({ message }) => message).join(' '),
      ]);
      return {
        json: syncs,
        lines: rows.length > 0 ? table(rows) : [`${label} has not been synced yet.`],
      };
    },
  );

  onDevice(parent, 'eject', 'make it safe to unplug').libraryAction(
    async (client, name: string) => {
      const { id, label, path, kind, known } = await findDevice(client, name);
      if (kind === 'folder' && !known)
        throw new AppError('unsupported', `${label} is a folder, so there is nothing to eject.`);
      await client.call('devices.eject', { deviceId: id });
      return { json: { label, path, ejected: true }, lines: [`${label} is safe to unplug.`] };
    },
  );

  onDevice(parent, 'forget', 'drop its settings and pins; the files on it stay').libraryAction(
    async (client, name: string) => {
      const { id, label, path, known } = await findDevice(client, name);
      if (!known) throw new AppError('not-found', `${path} is not a known device.`);
      await client.call('devices.forget', { deviceId: id });
      return { json: { id, label, path }, lines: [`Forgot ${label}. The files on it stay.`] };
    },
  );
}
