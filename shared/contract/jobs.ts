import { id, takes } from './channel.ts';

export type JobKind =
  | 'discover'
  | 'subscribe'
  | 'refresh'
  | 'feed'
  | 'crawl'
  | 'download'
  | 'upkeep'
  | 'gpodder'
  | 'backup'
  | 'payment'
  | 'waveform'
  | 'move-downloads'
  | 'import'
  | 'move-in'
  | 'sync'
  | 'process'
  | 'repeats'
  | 'sampler'
  | 'publish'
  | 'claim'
  | 'sounds'
  | 'podping'
  | 'demo';

export interface Job {
  id: string;
  kind: JobKind;
  title: string;
  /** The device or show that it works on. */
  subject: string | null;
  /** From 0 to 1, or null while unknown. */
  fraction: number | null;
  detail: string | null;
}

export const jobChannels = {
  'jobs.list': takes({}).returns<Job[]>(),
  /** The request that started the job ends with the code `cancelled`, or with a partial report. */
  'jobs.cancel': takes({ jobId: id }).returns(),
};

export interface JobEvents {
  'jobs.changed': Job[];
}
