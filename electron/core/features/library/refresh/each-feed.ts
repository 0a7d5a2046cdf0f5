import PQueue from 'p-queue';
import type { FeedFailure } from '#shared/contract/library.ts';
import { toFailure } from '../../../platform/failure.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { Uses } from '../../../platform/services.ts';
import { hideLogin } from '../../../platform/text/url-login.ts';

const PARALLEL_FEEDS = 50;

/** Works on many feeds at once. One dead feed stops none of the others. */
export async function forEachFeed<Target extends { url: string }>(
  { events, log }: Uses<'events' | 'log'>,
  targets: readonly Target[],
  job: JobContext,
  work: (target: Target) => Promise<void>,
): Promise<FeedFailure[]> {
  let finished = 0;
  const attempt = async (target: Target): Promise<FeedFailure[]> => {
    try {
      if (!job.signal.aborted) await work(target);
      return [];
    } catch (error) {
      const failure = toFailure(error);
      const url = hideLogin(target.url);
      if (failure.code === 'internal') log(`Reading ${url} failed`, error);
      return [{ url, ...failure }];
    } finally {
      finished += 1;
      job.progress(finished / targets.length, `${finished} of ${targets.length}`);
      events.changed('library.changed');
    }
  };
  const queue = new PQueue({ concurrency: PARALLEL_FEEDS });
  const failures = await queue.addAll(targets.map((target) => () => attempt(target)));
  job.signal.throwIfAborted();
  return failures.flat();
}
