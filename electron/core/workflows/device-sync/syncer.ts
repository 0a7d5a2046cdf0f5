import { setImmediate } from 'node:timers/promises';
import { syncChannels, type SyncPlan, type SyncReport } from '#shared/contract/sync.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { countsEpisodes } from '#shared/devices/rules.ts';
import { awaitedEpisodes, summariseCuts } from '#shared/devices/sync-summary.ts';
import type { Profiles } from '../../features/devices/profiles.ts';
import type { Connected, DeviceRegistry } from '../../features/devices/registry.ts';
import type { Processing } from '../../features/processing/model.ts';
import { toFailure } from '../../platform/failure.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { withDeviceLock } from '../../storage/device-lock.ts';
import { setDeviceContents } from '../../store/devices/contents.ts';
import { rulesOf, updateDevice } from '../../store/devices/devices.ts';
import { dropEndedPins } from '../../store/devices/pins.ts';
import { recordSync } from '../../store/devices/sync-history.ts';
import { recordFile } from '../../store/files.ts';
import { applyPlan } from '../../sync/apply.ts';
import { describePlan, orderNotes, requireApproved } from '../../sync/describe.ts';
import type { Plan } from '../../sync/model.ts';
import { SyncProgress } from '../../sync/progress.ts';
import { asPlayed, heldEpisodes } from './device-order.ts';
import { cutsOf } from './edits/describe-cuts.ts';
import { planWithPlaylists } from './playlist-plan.ts';
import { surveyDevice, type Survey, type SyncRequest } from './survey.ts';

type ApprovedRequest = SyncRequest & { digest?: string };

const REMEMBERED_PLANS = 5;

interface Draft {
  profile: DeviceProfile | null;
  survey: Survey;
  plan: Plan;
  warnings: string[];
}

const offerOf = ({ betterNames }: Survey): Pick<SyncPlan, 'betterNames'> =>
  betterNames > 0 ? { betterNames } : {};

/** Joins the library, a device and its profile into a plan, and runs it. */
export class Syncer {
  readonly #services: Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers'>;
  readonly #registry: DeviceRegistry;
  readonly #profiles: Profiles;
  readonly #processing: Processing;
  /** The positions in recent plans, by digest, so that listening on does not outdate a plan. */
  readonly #resumes = new Map<string, Map<string, number>>();

  constructor(
    services: Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers'>,
    registry: DeviceRegistry,
    profiles: Profiles,
    processing: Processing,
  ) {
    this.#services = services;
    this.#registry = registry;
    this.#profiles = profiles;
    this.#processing = processing;
  }

  async plan(request: SyncRequest): Promise<SyncPlan> {
    const device = await this.#registry.locate(request.device);
    const { profile, survey, plan, warnings } = await this.#draft(device, request);
    const described = describePlan(plan, survey);
    if (profile?.start_at_position) this.#rememberResumes(described.digest, survey);
    const cut = cutsOf(described.actions, survey.copies);
    return {
      ...described,
      ...cut,
      profile: profile?.name ?? null,
      warnings,
      notes: [
        ...survey.news.notes,
        ...summariseCuts(cut.cuts, 'plan'),
        ...(profile?.keep_order ? orderNotes(plan) : []),
      ],
      lostEpisodes: survey.news.lostEpisodes,
      adoptable: survey.adoptable,
      ...offerOf(survey),
    };
  }

  /** Episodes heard on a player make room for others under its rules. Only a plan shows which to download. */
  async awaitedBy(id: string): Promise<string[]> {
    const rules = rulesOf(this.#services.db, id);
    if (!countsEpisodes(rules) && (rules.budgetBytes ?? rules.budgetHours) === null) return [];
    const request = syncChannels['sync.plan'].input.parse({ device: { id } });
    // For a device that is away or cannot be synced, its rules alone decide the downloads.
    const plan = await this.plan(request).catch(() => null);
    return awaitedEpisodes(plan?.actions ?? []);
  }

  async apply(request: ApprovedRequest): Promise<SyncReport> {
    const { db, jobs, events } = this.#services;
    const device = await this.#registry.locate(request.device);
    const about = { kind: 'sync', title: `Syncing ${device.label}`, subject: device.id } as const;
    const startedAt = new Date();
    try {
      const report = await withDeviceLock(device, () =>
        jobs.run(about, (job) => this.#run(device, request, job)),
      );
      recordSync(db, device.id, startedAt, report);
      events.emit('sync.finished', { deviceId: device.id, report });
      return report;
    } catch (error) {
      const failure = toFailure(error);
      const neverBegan = ['plan-changed', 'busy', 'cancelled'].includes(failure.code);
      if (!neverBegan)
        recordSync(db, device.id, startedAt, {
          actions: [],
          warnings: [],
          errors: [{ path: null, ...failure }],
          cancelled: false,
        });
      throw error;
    } finally {
      events.changed('devices.changed', 'library.changed');
    }
  }

  async #run(device: Connected, request: ApprovedRequest, job: JobContext): Promise<SyncReport> {
    const { db, events } = this.#services;
    const { profile, survey, plan, warnings } = await this.#draft(device, request, job.signal);
    requireApproved(plan, request.digest, 'The device or the library');
    job.signal.throwIfAborted();
    const { storage } = survey.inventory.inspector;
    await this.#registry.beginSync(device, storage);
    updateDevice(db, device.id, { profile: request.profile });
    for (const { episode, original } of survey.copies.filter(({ isFirst }) => isFirst)) {
      if (original && original.modifiedMs !== episode.row.modifiedMs)
        recordFile(this.#services, episode.row.id, original.file, original);
    }
    db.transaction(survey.news.commit);

    const keepOrder = profile?.keep_order ?? false;
    const { report, present } = await applyPlan(plan, {
      ...survey,
      progress: new SyncProgress(plan.steps, { events, job, deviceId: device.id }),
      signal: job.signal,
      verify: request.verify || survey.rules.verify,
      keepOrder,
    });
    setDeviceContents(db, device.id, heldEpisodes(asPlayed(present, survey.order.method)));
    dropEndedPins(db, device.id);
    if (keepOrder && !storage.canRename)
      warnings.push('This device cannot move files, so their order is that of copying.');
    if (survey.news.lostEpisodes > 0)
      warnings.push('The device had lost every episode. None was marked as played.');
    return {
      ...report,
      ...offerOf(survey),
      ...cutsOf(report.actions, survey.copies),
      warnings: [...warnings, ...report.warnings],
    };
  }

  #rememberResumes(digest: string, { copies }: Survey): void {
    const resumes = copies.map(
      ({ labels }) => [labels.episodeId, labels.resumeSeconds ?? 0] as const,
    );
    this.#resumes.delete(digest);
    this.#resumes.set(digest, new Map(resumes));
    for (const old of [...this.#resumes.keys()].slice(0, -REMEMBERED_PLANS))
      this.#resumes.delete(old);
  }

  async #draft(device: Connected, request: ApprovedRequest, signal?: AbortSignal): Promise<Draft> {
    const services = this.#services;
    const name = request.profile ?? this.#profiles.choose(device).profile;
    const profile = name === null ? null : this.#profiles.get(name);
    const storage = await this.#registry.open(device);
    const context = { services, processing: this.#processing, device, storage, profile };
    const approvedResumes = this.#resumes.get(request.digest ?? '');
    const survey = await surveyDevice({ ...context, request, approvedResumes, signal });
    const { held, folders, unreachable } = survey.inventory;
    const choices = { removeForeign: request.removeForeign, unticked: new Set(request.unticked) };
    const input = { ...survey, held, folders, unreachable, ...choices };
    await setImmediate();
    const { plan, warnings } = planWithPlaylists(services.db, profile, survey, input);
    await setImmediate();
    return { profile, survey, plan, warnings: [...survey.warnings, ...warnings] };
  }
}
