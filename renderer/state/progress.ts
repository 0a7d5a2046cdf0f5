import { create } from 'zustand';
import type { DownloadProgress } from '#shared/contract/downloads.ts';
import type { Job, JobKind } from '#shared/contract/jobs.ts';
import { core } from '../api/core.ts';

/** These change several times a second, so they come with their events instead of being asked for. */
const useProgress = create(() => ({
  jobs: [] as Job[],
  downloads: new Map<string, DownloadProgress>(),
}));

async function loadJobs(): Promise<void> {
  const before = useProgress.getState().jobs;
  const jobs = await core.call('jobs.list', {}).catch(() => []);
  if (useProgress.getState().jobs === before) useProgress.setState({ jobs });
}

core.on('jobs.changed', (jobs) => useProgress.setState({ jobs }));
core.on('downloads.progress', (all) =>
  useProgress.setState({ downloads: new Map(all.map((each) => [each.episodeId, each])) }),
);
core.on('app.reset', () => void loadJobs());
void loadJobs();

export function useJobs(): Job[] {
  return useProgress(({ jobs }) => jobs);
}

export function useJob(kind: JobKind, subject?: string): Job | undefined {
  return useProgress(({ jobs }) =>
    jobs.find((job) => job.kind === kind && (subject === undefined || job.subject === subject)),
  );
}

export function useDownloadProgress(episodeId: string): DownloadProgress | undefined {
  return useProgress(({ downloads }) => downloads.get(episodeId));
}

export function fractionOf(progress: DownloadProgress | undefined): number | null {
  return progress?.totalBytes ? Math.min(1, progress.receivedBytes / progress.totalBytes) : null;
}
