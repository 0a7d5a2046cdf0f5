import type { JobKind } from '#shared/contract/jobs.ts';
import { act } from './act.ts';

/** Asks the core for its jobs, since the window may not yet have heard of one that just began. */
export async function cancelJobs(subject: string, kind?: JobKind): Promise<void> {
  for (const job of (await act('jobs.list', {})) ?? []) {
    if (job.subject === subject && job.kind === (kind ?? job.kind))
      await act('jobs.cancel', { jobId: job.id });
  }
}
