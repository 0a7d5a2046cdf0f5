import path from 'node:path';
import { isUnreadable, type Device } from '#shared/contract/devices.ts';
import { formatBytes } from '#shared/format.ts';
import { pick } from '../../core/platform/pick.ts';
import type { CliCommand } from '../command.ts';
import { table } from '../output.ts';
import { syncOutcome } from '../sync-output.ts';

interface SyncOptions {
  profile?: string;
  dryRun?: boolean;
  removeForeign?: boolean;
  adopt?: boolean;
  verify?: boolean;
}

function stateOf(device: Device): string {
  if (isUnreadable(device)) return 'cannot be read';
  return device.freeBytes === null ? '' : `${formatBytes(device.freeBytes)} free`;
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

  program
    .command('sync')
    .description('sync a player, or any folder, without asking')
    .argument('<path>')
    .option('--profile <name>', 'use this profile, and remember it for the device')
    .option('--dry-run', 'show the plan and write nothing')
    .option('--remove-foreign', 'also remove files under Podcasts/ that Podferry did not write')
    .option('--adopt', 'take over the episodes that another library or app put there')
    .option('--verify', 'read each copy back and compare it')
    .libraryAction(async ({ call }, folder: string, { dryRun, ...options }: SyncOptions) => {
      const request = { ...options, device: { path: path.resolve(folder) } };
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
