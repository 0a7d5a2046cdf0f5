import type { UpkeepReport } from '#shared/contract/upkeep.ts';
import { DAY_MS } from '#shared/numbers.ts';
import type { Downloads } from '../../features/downloads/downloads.ts';
import {
  checkDownloadFolder,
  folderProblem,
  orNotResponding,
} from '../../features/local-files/download-folder.ts';
import { measureFiles } from '../../features/local-files/measure-files.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import * as upkeepStore from '../../store/downloads/upkeep.ts';
import { noteUpkeep } from '../../store/upkeep-rules.ts';
import { deleteForUpkeep } from '../delete-download/delete-download.ts';
import { findNewer } from './newer.ts';
import { actionOn, type UpkeepItem } from './plan.ts';
import { survey, type SurveyOptions } from './survey.ts';
import { noticeVanished } from './vanished.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'
>;
const UNDO_MS = 600_000;
/** The plan is made again after this time, in case an episode has become a favourite meanwhile. */
const REPLAN_AFTER_MS = 250;

const emptyReport = (): UpkeepReport => ({ actions: [], warnings: [], errors: [] });

async function wouldDelete(services: Uses<'db' | 'config'>): Promise<boolean> {
  return (await survey(services, { fetching: 'none' })).remove.length > 0;
}

export async function upkeepWarnings(services: Uses<'home' | 'db' | 'config'>): Promise<string[]> {
  const problem = await orNotResponding(services, folderProblem(services));
  if (problem !== null) return [`${problem} Automatic downloads and clean-up wait too.`];
  if (upkeepStore.isSuspended(services.db) && (await wouldDelete(services)))
    return ['The library was restored. Nothing is deleted until you run the clean-up yourself.'];
  return [];
}

export async function previewUpkeep(
  services: Uses<'home' | 'db' | 'config' | 'events'>,
  draft: SurveyOptions['draft'],
): Promise<UpkeepReport> {
  const problem = await folderProblem(services);
  const warnings = await upkeepWarnings(services);
  if (problem !== null) return { ...emptyReport(), warnings };
  const { download, remove } = await survey(services, { fetching: 'automatic', draft });
  const actions = [
    ...(await noticeVanished(services, true)),
    ...download.map((item) => actionOn(item, 'download', 'new')),
    ...remove.map(({ item, reason }) => actionOn(item, 'delete', reason)),
  ];
  return { actions, warnings, errors: [] };
}

/** Deletes by what is on disk, so an old episode is deleted only after the new one has arrived. */
export async function tidy(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'log'>,
  scope: Pick<SurveyOptions, 'showId' | 'graceMs'>,
  signal: AbortSignal,
  report = emptyReport(),
): Promise<UpkeepReport> {
  const { jobs, log } = services;
  const filesAreInUse = (): boolean =>
    jobs.list().some(({ kind }) => kind === 'sync' || kind === 'move-downloads');
  const tried = new Set<string>();
  for (;;) {
    if (filesAreInUse()) return report;
    const { remove } = await survey(services, { ...scope, fetching: 'none' });
    const due = remove.filter(({ item }) => !tried.has(item.id));
    if (due.length === 0 || filesAreInUse() || upkeepStore.isSuspended(services.db)) return report;
    const staleAt = Date.now() + REPLAN_AFTER_MS;
    for (const { item, reason } of due) {
      signal.throwIfAborted();
      tried.add(item.id);
      try {
        if (await deleteForUpkeep(services, item.id)) {
          log(`Clean-up deleted "${item.title}" of "${item.podcastTitle}": ${reason}`);
          report.actions.push(actionOn(item, 'delete', reason));
        }
      } catch (error) {
        report.errors.push({ episodeId: item.id, title: item.title, ...toFailure(error) });
      }
      if (Date.now() > staleAt) break;
    }
  }
}

async function dueDownloads(services: Needs, graceMs: number): Promise<UpkeepItem[]> {
  const { download } = await survey(services, { fetching: 'automatic', graceMs });
  const live = new Set(queue.episodeIds(services.db, 'notFailed'));
  const tried_at = new Date().toISOString();
  for (const { id } of download) if (!live.has(id)) noteUpkeep(services.db, id, { tried_at });
  return download;
}

/** A run that someone asked for, and waits for. */
export async function runUpkeep(
  services: Needs,
  downloads: Downloads,
  job: JobContext,
): Promise<UpkeepReport> {
  if ((await checkDownloadFolder(services)) !== null) return previewUpkeep(services, undefined);
  upkeepStore.endSuspension(services.db);
  services.events.changed('library.changed');
  const report = { ...emptyReport(), actions: await noticeVanished(services, false) };
  await tidy(services, {}, job.signal, report);
  await measureFiles(services, {}, job.signal);
  const newer = await findNewer(services, 0, job.signal);
  const wanted = [
    ...(await dueDownloads(services, 0)).map((item) => actionOn(item, 'download', 'new')),
    ...newer.map((row) =>
      actionOn({ ...row, podcastTitle: row.show_title }, 'refetch', "the server's copy is newer"),
    ),
  ];
  const again = new Set(newer.map(({ id }) => id));
  const ids = wanted.map(({ episodeId }) => episodeId);
  const { errors } = await downloads.fetch(ids, job, again);
  const failed = new Set(errors.map(({ episodeId }) => episodeId));
  report.errors.push(...errors);
  report.actions.push(...wanted.filter(({ episodeId }) => !failed.has(episodeId)));
  return tidy(services, {}, job.signal, report);
}

/** A run in the background. It only queues downloads; their arrival leads to the next run. */
export async function runInBackground(
  services: Needs,
  downloads: Downloads,
  isFullCheck: boolean,
  signal: AbortSignal,
): Promise<void> {
  const { db, log } = services;
  if ((await checkDownloadFolder(services)) !== null) return;
  if (isFullCheck) await noticeVanished(services, false);
  if (upkeepStore.isSuspended(db) && !(await wouldDelete(services))) upkeepStore.endSuspension(db);
  const { errors } = await tidy(services, { graceMs: UNDO_MS }, signal);
  if (isFullCheck) for (const { title, message } of errors) log(`"${title}" stays: ${message}`);
  const again = (isFullCheck ? await findNewer(services, DAY_MS, signal) : []).map(({ id }) => id);
  const due = await dueDownloads(services, UNDO_MS);
  const live = new Set(queue.episodeIds(db, 'notFailed'));
  const fresh = due.flatMap(({ id }) => (live.has(id) ? [] : id));
  if (fresh.length + again.length > 0) await downloads.start([...fresh, ...again], new Set(again));
}
