import { pick } from '../../core/platform/pick.ts';
import type { CliCommand } from '../command.ts';
import { oneOf } from '../flags.ts';
import { table } from '../output.ts';
import { syncOutcome } from '../sync-output.ts';
import { addContentsCommands } from './device/contents.ts';
import { folderToSync } from './device/find.ts';
import { addManageCommands, stateOf } from './device/manage.ts';
import { addPinCommands } from './device/pins.ts';
import { addSetCommand } from './device/set.ts';

interface SyncOptions {
  profile?: string;
  lost?: 'played' | 'restore';
  dryRun?: boolean;
  removeForeign?: boolean;
  adopt?: boolean;
  acceptNames?: boolean;
  verify?: boolean;
}

export function addDeviceCommands(program: CliCommand): void {
  program
    .command('devices')
    .description('list what is plugged in')
    .libraryAction(async ({ call }) => {
      const devices = (await call('devices.list', {})).filter((device) => device.connected);
      const rows = devices.map((device) => [
        device.label,
        device.path,
        stateOf(device),
        device.profile ??
          (device.suggestedProfile === null ? '' : `suggested: ${device.suggestedProfile}`),
      ]);
      return {
        json: devices.map((device) =>
          pick(device, [
            'path',
            'label',
            'freeBytes',
            'profile',
            'suggestedProfile',
            'kind',
            'problem',
          ]),
        ),
        warnings: devices.flatMap(({ label, problem }) =>
          problem ? `${label}: ${problem.cause} ${problem.cure}` : [],
        ),
        lines: devices.length > 0 ? table(rows) : ['Nothing is plugged in.'],
      };
    });

  const group = program
    .command('device')
    .description('set a device up, choose what goes on it and say what was heard');
  addSetCommand(group);
  addContentsCommands(group);
  addPinCommands(group);
  addManageCommands(group);

  program
    .command('sync')
    .description('sync a player, or any folder, without asking')
    .argument('<path>', "a folder, or a device's id or name")
    .option('--profile <name>', 'use this profile, and remember it for the device')
    .option('--dry-run', 'show the plan and write nothing')
    .option('--remove-foreign', 'also remove files under Podcasts/ that Podferry did not write')
    .option('--adopt', 'take over the episodes that another library or app put there')
    .option(
      '--accept-names',
      'rename files that sort in the wrong order; the player loses its bookmarks in them',
    )
    .option('--verify', 'read each copy back and compare it')
    .option(
      '--lost <played|restore>',
      'if every episode is gone from it: mark them as played, or copy them again',
      oneOf(['played', 'restore']),
    )
    .libraryAction(async (client, name: string, { dryRun, ...options }: SyncOptions) => {
      const { call } = client;
      const request = { ...options, device: { path: await folderToSync(client, name) } };
      if (dryRun) return syncOutcome(await call('sync.plan', request));
      const failed = (await call('sync.prepare', request.device)).errors;
      const result = await call('sync.apply', request);
      const downloadErrors = failed.map(({ title, code, message }) => ({
        path: null,
        code,
        message: `${title}: ${message}`,
      }));
      return syncOutcome({ ...result, errors: [...result.errors, ...downloadErrors] });
    });
}
