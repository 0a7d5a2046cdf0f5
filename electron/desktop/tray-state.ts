import type { Device } from '#shared/contract/devices.ts';
import type { Download } from '#shared/contract/downloads.ts';
import type { Job } from '#shared/contract/jobs.ts';
import { plural } from '#shared/format.ts';

export interface TrayState {
  status: string;
  /** Never a stick that the user has done nothing with: it may be someone else's. */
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
    syncable: idle.filter(({ known }) => known),
    ejectable: idle.filter(({ kind }) => kind === 'volume'),
  };
}

function statusOf(
  connected: readonly Device[],
  jobs: readonly Job[],
  downloads: readonly Pick<Download, 'state'>[],
): string {
  const job = jobs.find(({ kind }) => kind === 'sync') ?? jobs[0];
  if (job) return `${job.title}…`;
  const waiting = connected.find(({ attention }) => attention !== null);
  if (waiting) return `${waiting.label} needs attention`;
  const coming = downloads.filter(({ state }) => state !== 'paused' && state !== 'failed');
  if (coming.length > 0) return `Downloading ${plural(coming.length, 'episode')}…`;
  const [first, second] = connected;
  if (!first) return 'No device connected';
  return `${second ? plural(connected.length, 'device') : first.label} connected`;
}
