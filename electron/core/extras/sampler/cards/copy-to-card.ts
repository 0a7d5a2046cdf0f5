import type { OutputOf, ValidInputOf } from '#shared/contract/index.ts';
import type { SyncPlan } from '#shared/contract/sync.ts';
import { AppError } from '#shared/errors.ts';
import { checkApartFromLibrary } from '../../../features/devices/placement.ts';
import { digestOf as digestOfValue } from '../../../features/processing/cache.ts';
import { isInside, realPathSoFar } from '../../../platform/files/paths.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { Uses } from '../../../platform/services.ts';
import { withDeviceLock } from '../../../storage/device-lock.ts';
import { FolderStorage } from '../../../storage/folder/folder-storage.ts';
import { applyPlan } from '../../../sync/apply.ts';
import { describePlan, requireApproved } from '../../../sync/describe.ts';
import { Inventory } from '../../../sync/inventory.ts';
import { SyncProgress } from '../../../sync/progress.ts';
import { buildPack } from '../export-pack.ts';
import { getPack } from '../packs.ts';
import { backUpCard } from './backup.ts';
import { planCard } from './card-plan.ts';
import { readExportedPack } from './pack-files.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'workers'>;
type Request = ValidInputOf<'cards.plan'>;
type Draft = Awaited<ReturnType<typeof planCard>> & { inventory: Inventory };

export async function planCopy(
  services: Needs,
  request: Request,
  job: JobContext,
): Promise<SyncPlan> {
  const draft = await draftCopy(services, request, job);
  return {
    ...describePlan(draft.plan, draft),
    profile: null,
    warnings: draft.warnings,
    notes: [],
    lostEpisodes: 0,
    adoptable: 0,
    removableForeign: 0,
  };
}

export async function applyCopy(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  request: Request & { digest?: string },
  job: JobContext,
): Promise<OutputOf<'cards.apply'>> {
  const card = await realPathSoFar(request.card);
  return withDeviceLock({ path: card, label: request.card }, async () => {
    const draft = await draftCopy(services, request, job);
    const { plan, inventory } = draft;
    requireApproved(plan, request.digest, 'The card or the pack');
    const losesSomething = plan.steps.some(
      ({ action }) => action.kind === 'remove' || action.kind === 'update',
    );
    const backup =
      request.replace && request.backup && losesSomething
        ? await backUpCard(services, card, inventory, job)
        : null;
    const progress = new SyncProgress(plan.steps, {
      events: services.events,
      job,
      deviceId: 'card',
    });
    const { report } = await applyPlan(plan, {
      ...draft,
      progress,
      signal: job.signal,
      verify: false,
      keepOrder: false,
    });
    return {
      ...report,
      backup,
      warnings: [
        ...draft.warnings,
        ...report.warnings,
        ...(backup === null ? [] : [`The card was backed up to ${backup}`]),
      ],
    };
  });
}

async function draftCopy(services: Needs, request: Request, job: JobContext): Promise<Draft> {
  const { source, groups } = request;
  const { signal } = job;
  const card = await realPathSoFar(request.card);
  const storage = await FolderStorage.open(services.workers, card);
  await checkApartFromLibrary(services, card);
  const saved = 'packId' in source ? getPack(services, source.packId) : null;
  const built = saved && (await buildPack(services, saved, job));
  const folder = await realPathSoFar('folder' in source ? source.folder : (built?.folder ?? ''));
  if (isInside(folder, card) || isInside(card, folder)) {
    throw new AppError(
      'unsafe-device',
      `${card} cannot be the card for ${folder}: one lies inside the other.`,
    );
  }
  const pack = await readExportedPack(
    services,
    folder,
    { device: 'folder' in source ? source.device : saved?.device, groups },
    signal,
  );
  if (pack.spec?.noCard !== undefined)
    throw new AppError('unsupported', `${pack.spec.name}: ${pack.spec.noCard}`);

  const owner = `pack:${saved?.id ?? digestOfValue(folder)}`;
  const originalOf = ({ hash }: { hash: string }): string | null =>
    pack.files.find(({ local }) => local.hash === hash)?.local.file ?? null;
  const inventory = await Inventory.take(
    owner,
    { storage, workers: services.workers, signal, originalOf },
    [''],
  );
  const planned = await planCard(pack, inventory, request);
  const leftOut =
    built?.errors.map((error) => `${error.source} is left out. ${error.message}`) ?? [];
  return { ...planned, warnings: [...leftOut, ...planned.warnings], inventory };
}
