import path from 'node:path';
import type { Command } from 'commander';
import type { ActionKind, SyncAction, SyncReport } from '#shared/contract/sync.ts';
import { formatBytes } from '#shared/format.ts';
import { countKind, summariseActions } from '#shared/sync-summary.ts';
import { withLibrary } from '../command.ts';
import { table } from '../output.ts';

interface SyncOptions {
  profile?: string;
  dryRun?: boolean;
  removeForeign?: boolean;
  adopt?: boolean;
  verify?: boolean;
}

const SIGNS: Record<Exclude<ActionKind, 'keep'>, string> = {
  add: '+',
  update: '*',
  rename: '~',
  remove: '-',
  skip: '!',
  foreign: '?',
};

export function addDeviceCommands(program: Command): void {
  program
    .command('devices')
    .description('list what is plugged in')
    .action((_options, command: Command) =>
      withLibrary(command, async ({ call }) => {
        const devices = (await call('devices.list', {})).filter((device) => device.connected);
        const rows = devices.map((device) => [
          device.label,
          device.path,
          device.freeBytes === null ? '' : `${formatBytes(device.freeBytes)} free`,
          device.profile ??
            (device.suggestedProfile === null ? '' : `suggested: ${device.suggestedProfile}`),
        ]);
        return {
          json: devices.map(({ path, label, freeBytes, profile, suggestedProfile, kind }) => ({
            path,
            label,
            freeBytes,
            profile,
            suggestedProfile,
            kind,
          })),
          lines: devices.length > 0 ? table(rows) : ['Nothing is plugged in.'],
        };
      }),
    );

  program
    .command('sync')
    .description('sync a player, or any folder, without asking')
    .argument('<path>')
    .option('--profile <name>', 'use this profile, and remember it for the device')
    .option('--dry-run', 'show the plan and write nothing')
    .option('--remove-foreign', 'also remove files under Podcasts/ that Podferry did not write')
    .option('--adopt', 'take over the episodes that another library or app put there')
    .option('--verify', 'read each copy back and compare it')
    .action((folder: string, { dryRun, ...options }: SyncOptions, command: Command) =>
      withLibrary(command, async ({ call }) => {
        const request = { ...options, device: { path: path.resolve(folder) } };
        const failed = dryRun ? [] : (await call('sync.prepare', request.device)).errors;
        const { actions, warnings, errors, cancelled }: SyncReport = dryRun
          ? { ...(await call('sync.plan', request)), errors: [], cancelled: false }
          : await call('sync.apply', request);
        errors.push(
          ...failed.map(({ title, code, message }) => ({
            path: null,
            code,
            message: `${title}: ${message}`,
          })),
        );
        if (cancelled) errors.push({ path: null, code: 'cancelled', message: 'Cancelled.' });
        const summary = summariseActions(actions, dryRun ? 'plan' : 'done');
        return {
          json: { actions: actions.map(publicFields), warnings, errors },
          lines: [...diffLines(actions), `${summary}; ${countKind(actions, 'keep')} unchanged.`],
          warnings,
          errors: errors.map((error) =>
            error.path ? `${error.path}: ${error.message}` : error.message,
          ),
        };
      }),
    );
}

function publicFields({ kind, path, from, episodeId, reason }: SyncAction): Partial<SyncAction> {
  return { kind, path, from, episodeId, reason };
}

function diffLines(actions: readonly SyncAction[]): string[] {
  return actions.flatMap(({ kind, path, from, reason }) =>
    kind === 'keep'
      ? []
      : [`${SIGNS[kind]} ${from === null ? '' : `${from} -> `}${path}  (${reason})`],
  );
}
