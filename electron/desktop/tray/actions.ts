import type { Notice } from '#shared/contract/app.ts';
import type { Client } from '#shared/contract/client.ts';
import type { Device } from '#shared/contract/devices.ts';
import { plural } from '#shared/format.ts';
import { isChange, summariseActions } from '#shared/devices/sync-summary.ts';
import { toFailure } from '../../core/platform/failure.ts';

/** What to tell the user, `ask` if the plan needs approving first, or null after a cancel. */
export type TrayOutcome = Notice | 'ask' | null;

export function syncNow({ call }: Client, { id, label }: Device): Promise<TrayOutcome> {
  return withErrorNotice(id, `${label} was not synced`, async () => {
    const failed = (await call('sync.prepare', { deviceId: id })).errors.length;
    const { actions, digest } = await call('sync.plan', { device: { id } });
    if (actions.some(isChange) && (await call('settings.get', {})).confirm_sync) return 'ask';
    const report = await call('sync.apply', { device: { id }, digest });
    if (report.cancelled) return null;
    const problems = [
      ...(failed > 0 ? [`${plural(failed, 'download')} failed.`] : []),
      ...report.errors.slice(0, 1).map(({ message }) => message),
    ];
    return {
      title: problems.length > 0 ? `${label} was synced in part` : `${label} is synced`,
      body: [`${summariseActions(report.actions, 'done')}.`, ...problems].join(' '),
      deviceId: id,
    };
  });
}

export function eject({ call }: Client, { id, label }: Device): Promise<TrayOutcome> {
  return withErrorNotice(id, `${label} was not ejected`, async () => {
    await call('devices.eject', { deviceId: id });
    return { title: `${label} is ejected`, body: 'It is safe to unplug.', deviceId: null };
  });
}

function withErrorNotice(
  deviceId: string,
  title: string,
  work: () => Promise<TrayOutcome>,
): Promise<TrayOutcome> {
  return work().catch((error: unknown) => {
    const { code, message } = toFailure(error);
    return code === 'cancelled' ? null : { title, body: message, deviceId };
  });
}
