import type { Client } from '#shared/contract/client.ts';
import type { Device } from '#shared/contract/devices.ts';
import { AppError } from '#shared/errors.ts';
import { formatBytes, formatDuration, plural } from '#shared/format.ts';
import { wantsJson, type CliCommand } from '../../command.ts';
import { addFlags, flagRows, readFlags, textOfLength, toggle, type Flags } from '../../flags.ts';
import { table } from '../../output.ts';
import { findOrAddDevice, onDevice } from './find.ts';
import { problemsOf, stateOf } from './manage.ts';
import { RULE_FLAGS, SHOW_RULE_FLAGS } from './rule-flags.ts';
import { readRuleChanges, ruleRows } from './rules.ts';

const DEVICE_FLAGS: Flags<Pick<Device, 'label' | 'profile' | 'autoSync'>> = {
  label: {
    usage: '--name <name>',
    help: 'what Podferry calls it',
    parse: textOfLength(1, 100),
    hasNoDefault: true,
  },
  profile: { usage: '--profile <name>', help: 'the kind of player', parse: String },
  autoSync: toggle('--auto-sync', 'sync when it is plugged in, while the app or "serve" runs'),
};

export function addSetCommand(parent: CliCommand): void {
  const command = onDevice(parent, 'set', 'change the settings that are named, and show them all');
  addFlags(command, [DEVICE_FLAGS, RULE_FLAGS, SHOW_RULE_FLAGS], ['rules']);
  command.libraryAction(async (client, name: string) => {
    const settings = readFlags(command, DEVICE_FLAGS, { profile: null, autoSync: false });
    if (typeof settings.profile === 'string') await requireProfile(client, settings.profile);
    const changeRules = await readRuleChanges(client, command);

    const { id: deviceId } = await findOrAddDevice(client, name);
    let device = await deviceOf(client, deviceId);
    if (changeRules || Object.keys(settings).length > 0) {
      const rules = changeRules?.(device.rules);
      await client.call('devices.update', { deviceId, ...settings, rules });
      device = await deviceOf(client, deviceId);
    }
    return {
      json: device,
      lines: wantsJson(command) ? [] : await describe(client, device),
      warnings: problemsOf(device),
    };
  });
}

async function requireProfile({ call }: Client, name: string): Promise<void> {
  const { profiles } = await call('profiles.list', {});
  const entry = profiles.find(({ profile }) => profile.name === name);
  if (entry?.problem) throw new AppError('invalid-profile', entry.problem);
  if (entry) return;
  const known = profiles.map(({ profile }) => `"${profile.name}"`).join(', ');
  throw new AppError(
    'unknown-profile',
    `There is no profile "${name}". The known ones are ${known}.`,
  );
}

async function deviceOf({ call }: Client, deviceId: string): Promise<Device> {
  const device = (await call('devices.list', {})).find(({ id }) => id === deviceId);
  if (!device) throw new AppError('device-gone', 'The device is no longer plugged in.');
  return device;
}

async function describe(client: Client, device: Device): Promise<string[]> {
  const { id, path, rules, lastSyncedAt, suggestedProfile } = device;
  const { episodes, seconds, bytes, toDownload } = await client.call('devices.previewRules', {
    deviceId: id,
    rules,
  });
  const amount = `${plural(episodes, 'episode')} (${formatDuration(seconds)}, ${formatBytes(bytes)})`;
  return [
    ...table([
      ['id', id],
      ['path', `${path} (${stateOf(device) || 'plugged in'})`],
      ['last synced', lastSyncedAt ?? 'never'],
      ...flagRows(DEVICE_FLAGS, device),
      ...(await ruleRows(client, rules)),
    ]),
    '',
    `Its rules and pins choose ${amount}, with ${toDownload.episodes} to download.`,
    ...(suggestedProfile === null ? [] : [`Suggested: --profile "${suggestedProfile}"`]),
  ];
}
