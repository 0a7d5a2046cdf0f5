import type { Notice } from '#shared/contract/app.ts';
import { isUnreadable, type Device } from '#shared/contract/devices.ts';
import type { Download } from '#shared/contract/downloads.ts';
import type { Job } from '#shared/contract/jobs.ts';
import { plural } from '#shared/format.ts';

const MAX_LINE_LENGTH = 90;

export interface TrayState {
  status: string;
  problems: Notice[];
  /** Only devices that the user has set up. An unknown stick may be someone else's. */
  syncable: Device[];
  ejectable: Device[];
}

export function trayState(
  devices: readonly Device[],
  jobs: readonly Job[],
  downloads: readonly Pick<Download, 'state'>[],
): TrayState {
  const connected = devices.filter((device) => device.connected);
  const idle = connected.filter(({ id }) => !jobs.some(({ subject }) => subject === id));
  return {
    status: statusOf(connected, jobs, downloads),
    problems: idle.flatMap(({ id, label, problem }) =>
      problem ? { title: label, body: problem.cause, deviceId: id } : [],
    ),
    syncable: idle.filter((device) => device.known && !isUnreadable(device)),
    ejectable: idle.filter(({ kind }) => kind === 'volume'),
  };
}

/** A menu does not wrap, and the window has the whole text. */
export function noticeLine({ title, body }: Notice): string {
  const letters = Array.from(`${title}: ${body}`.replace(/\s+/g, ' '));
  return letters.slice(0, MAX_LINE_LENGTH).join('') + (letters.length > MAX_LINE_LENGTH ? '…' : '');
}

function statusOf(
  connected: readonly Device[],
  jobs: readonly Job[],
  downloads: readonly Pick<Download, 'state'>[],
): string {
  const job = jobs.find(({ kind }) => kind === 'sync') ?? jobs[0];
  if (job) return `${job.title}…`;
  const unreadable = connected.find(isUnreadable);
  if (unreadable) return `${unreadable.label} cannot be read`;
  const waiting = connected.find(({ attention, problem }) => attention ?? problem);
  if (waiting) return `${waiting.label} needs attention`;
  const coming = downloads.filter(({ state }) => state !== 'paused' && state !== 'failed');
  if (coming.length > 0) return `Downloading ${plural(coming.length, 'episode')}…`;
  const [first, second] = connected;
  if (!first) return 'No device connected';
  return `${second ? plural(connected.length, 'device') : first.label} connected`;
}
