import { createHash } from 'node:crypto';
import type { ValidInputOf } from '#shared/contract/index.ts';
import type { SyncPlan, SyncReport } from '#shared/contract/sync.ts';
import { AppError } from '#shared/errors.ts';
import { formatBytes } from '#shared/format.ts';
import { withDeviceLock } from '../devices/device-lock.ts';
import { DeviceDisk } from '../devices/disk.ts';
import { spaceOf } from '../devices/placement.ts';
import type { Profiles } from '../devices/profiles.ts';
import type { Connected, DeviceRegistry } from '../devices/registry.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { recordFile } from '../library/files.ts';
import type { Services } from '../services.ts';
import { applyPlan } from './apply.ts';
import { recordSync } from './history.ts';
import type { Plan } from './model.ts';
import { planSync } from './planner.ts';
import { bytesToCopy, SyncProgress } from './progress.ts';
import { surveyDevice, type Survey } from './survey.ts';

export type SyncRequest = ValidInputOf<'sync.plan'>;

interface Draft {
  disk: DeviceDisk;
  profile: string | null;
  survey: Survey;
  plan: Plan;
}

/** Joins the library, a device and its profile into a plan, and runs it. */
export class Syncer {
  readonly #services: Services;
  readonly #registry: DeviceRegistry;
  readonly #profiles: Profiles;

  constructor(services: Services, registry: DeviceRegistry, profiles: Profiles) {
    this.#services = services;
    this.#registry = registry;
    this.#profiles = profiles;
  }

  async plan(request: SyncRequest): Promise<SyncPlan> {
    return describe(await this.#draft(await this.#registry.locate(request.device), request));
  }

  async apply(request: SyncRequest & { digest?: string }): Promise<SyncReport> {
    const { jobs, events } = this.#services;
    const device = await this.#registry.locate(request.device);
    const about = { kind: 'sync', title: `Syncing ${device.label}`, subject: device.id } as const;
    const startedAt = new Date();
    const report = await withDeviceLock(device, () =>
      jobs.run(about, (job) => this.#run(device, request, job)),
    );
    recordSync(this.#services.db, device.id, startedAt, report);
    events.emit('sync.finished', { deviceId: device.id, report });
    return report;
  }

  async #run(
    device: Connected,
    request: SyncRequest & { digest?: string },
    job: JobContext,
  ): Promise<SyncReport> {
    const { db, events } = this.#services;
    const { disk, survey, plan } = await this.#draft(device, request, job.signal);
    if (request.digest !== undefined && request.digest !== digestOf(plan)) {
      throw new AppError(
        'plan-changed',
        'The device or the library has changed. Look over the new plan.',
      );
    }
    job.signal.throwIfAborted();
    await this.#registry.claim(device, disk);
    if (request.profile !== undefined)
      db.run('UPDATE devices SET profile = ? WHERE id = ?', request.profile, device.id);
    for (const [id, source] of survey.changedSources)
      recordFile(this.#services, id, source.file, source);

    const progress = new SyncProgress(plan.steps, { events, job, deviceId: device.id });
    const { report, episodeIds } = await applyPlan(plan, {
      disk,
      survey,
      progress,
      signal: job.signal,
    });
    db.transaction(() => {
      db.run(
        'UPDATE devices SET synced_at = ?, attention = NULL WHERE id = ?',
        new Date().toISOString(),
        device.id,
      );
      db.run('DELETE FROM device_contents WHERE device_id = ?', device.id);
      db.run(
        `INSERT INTO device_contents SELECT d.id, e.id FROM devices d, episodes e
         WHERE d.id = ? AND e.id IN (SELECT value FROM json_each(?))`,
        ...[device.id, JSON.stringify(episodeIds)],
      );
    });
    events.changed('devices.changed', 'library.changed');
    return report;
  }

  async #draft(device: Connected, request: SyncRequest, signal?: AbortSignal): Promise<Draft> {
    const profile = request.profile ?? this.#profiles.choose(device).profile;
    const disk = await DeviceDisk.open(device.path);
    const survey = await surveyDevice(this.#services, {
      disk,
      deviceId: device.id,
      hasIdentity: device.hasIdentity,
      profile: profile === null ? null : this.#profiles.get(profile),
      adopt: request.adopt,
      signal,
    });
    const plan = planSync({
      ...survey,
      removeForeign: request.removeForeign,
      unticked: new Set(request.unticked),
    });
    return { disk, profile, survey, plan };
  }
}

function digestOf({ steps }: Plan): string {
  const facts = steps.map(({ action, wanted, foreign }) => [
    action,
    wanted?.source?.hash,
    foreign?.modifiedMs,
  ]);
  return createHash('sha256').update(JSON.stringify(facts)).digest('hex');
}

async function describe({ disk, profile, survey, plan }: Draft): Promise<SyncPlan> {
  const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);
  const space = await spaceOf(disk.root);
  const addedBytes = sum(plan.steps.map(bytesToCopy));
  const freedBytes = sum(
    plan.steps.map(({ action }) => (action.kind === 'remove' ? (action.sizeBytes ?? 0) : 0)),
  );
  const lacking = space ? addedBytes - freedBytes - space.freeBytes : 0;
  return {
    digest: digestOf(plan),
    profile,
    actions: plan.steps.map(({ action }) => action),
    warnings: [
      ...survey.warnings,
      ...(lacking > 0
        ? [`The device has ${formatBytes(lacking)} too little room for all of this.`]
        : []),
    ],
    notes: [],
    lostEpisodes: 0,
    removableForeign: survey.foreign.filter(({ standing }) => standing === 'removable').length,
    adoptable: survey.adoptable,
    space: space && {
      ...space,
      podcastBytes: sum(survey.held.map(({ file }) => file.size)),
      addedBytes,
    },
  };
}
