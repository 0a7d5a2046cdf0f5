import { setImmediate } from 'node:timers/promises';
import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import type { ValidInputOf } from '#shared/contract/index.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { DeviceRules } from '#shared/devices/rules.ts';
import { plural } from '#shared/format.ts';
import { PODCASTS_FOLDER, rootFolderOf } from '#shared/naming/device-path.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import type { Connected } from '../../features/devices/registry.ts';
import type { Processing } from '../../features/processing/model.ts';
import { analyseRepeats } from '../../features/repeats/analyse.ts';
import { Database } from '../../platform/db/database.ts';
import type { Uses } from '../../platform/services.ts';
import type { DeviceStorage } from '../../storage/device-storage.ts';
import { subscribedFolders } from '../../store/devices/candidates.ts';
import { libraryId, rulesOf } from '../../store/devices/devices.ts';
import { reportedPositions } from '../../store/devices/positions.ts';
import { fileOf, fileRow } from '../../store/files.ts';
import { Inventory } from '../../sync/inventory.ts';
import type { ManifestEntry } from '../../sync/manifest.ts';
import type { ForeignFile, HeldFile, WantedFile } from '../../sync/model.ts';
import { dropWrongRanks } from '../../sync/order.ts';
import type { DeviceFile } from '../../sync/scan.ts';
import { arrangeFiles, forgottenFile } from './arrange.ts';
import { chooseForDevice } from './choose.ts';
import { deviceOrderOf, type DeviceOrder } from './device-order.ts';
import { guessLengths, measureTrimmed } from './edits/lengths.ts';
import { copiesOf, correctLengths, MISSING_SOURCE, type EpisodeCopy } from './episode-copies.ts';
import { nameInOrder } from './in-order/names.ts';
import { applyLimits } from './limits.ts';
import { readPlayerNews, type PlayerNews } from './player-news.ts';
import { adoptEntries, entriesForLookalikes, findLookalikes } from './reclaim.ts';

export type SyncRequest = ValidInputOf<'sync.plan'>;

export interface SurveyContext {
  services: Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers'>;
  processing: Processing;
  device: Connected;
  storage: DeviceStorage;
  profile: DeviceProfile | null;
  request: SyncRequest;
  approvedResumes?: ReadonlyMap<string, number>;
  signal?: AbortSignal;
}

/** The library and the device as they are, ready for the planner. Making one writes nothing. */
export interface Survey {
  inventory: Inventory;
  rules: DeviceRules;
  order: DeviceOrder;
  news: PlayerNews;
  copies: EpisodeCopy[];
  wanted: WantedFile[];
  unwanted: Map<string, string>;
  foreign: ForeignFile[];
  adoptable: number;
  betterNames: number;
  warnings: string[];
}

/** With thousands of files each step takes tens of milliseconds, so the main thread gets a turn between them. */
export async function surveyDevice(context: SurveyContext): Promise<Survey> {
  const { services, device, storage, profile, request, signal } = context;
  const { db } = services;
  const rules = rulesOf(db, device.id);
  const owner = `library:${libraryId(db)}`;
  const inspector = {
    storage,
    workers: services.workers,
    signal,
    originalOf: ({ episodeId, hash }: ManifestEntry) =>
      fileRow(db, episodeId)?.hash === hash ? fileOf(services, episodeId) : null,
  };
  const inventory = await Inventory.take(owner, inspector, foldersToScan(db, profile));
  const news = await readPlayerNews(services, inventory, {
    deviceId: device.id,
    rules,
    lost: request.lost,
  });
  const heldAudio = (): Map<string, HeldFile[]> =>
    Map.groupBy(
      inventory.held.filter(({ entry }) => entry.kind !== 'playlist'),
      ({ entry }) => entry.episodeId,
    );

  const entries = new Map(
    [...heldAudio()].map(([id, files]) => [id, files.map(({ entry }) => entry)]),
  );
  await setImmediate();
  const { chosen, unwanted } = chooseForDevice(db, {
    deviceId: device.id,
    rules,
    onDevice: new Set(entries.keys()),
    heard: news.heard,
  });
  const showIds = new Set(chosen.map(({ row }) => row.show_id));
  const repeatWarnings = await analyseRepeats(services, showIds, { signal });
  const timed = rules.budgetHours !== null || (profile?.playlist_format ?? 'none') !== 'none';
  const cutShort = inventory.held.filter(({ likeness }) => likeness === 'cut-short');
  const damaged = new Set(cutShort.map(({ entry }) => entry.episodeId));
  const { acceptNames } = request;
  const reports = { ...news, stored: reportedPositions(db, device.id) };
  const all = await copiesOf(chosen, { ...context, entries, damaged, timed, acceptNames, reports });
  correctLengths(inventory.held, all);
  if (rules.budgetHours !== null && profile?.trim_silence)
    await measureTrimmed(all, inventory.held, rules.budgetHours * 3600, signal);
  for (const { isFirst, labels, obstacle } of all) {
    if (isFirst && obstacle === null && (labels.part?.number ?? 1) > 1)
      unwanted.set(labels.episodeId, 'heard already');
  }
  const adoptable = await reclaim(
    context,
    inventory,
    all.filter((copy) => copy.isFirst && !entries.has(copy.labels.episodeId)),
  );

  await setImmediate();
  const held = heldAudio();
  const foreign = inventory.foreign((file) => treatmentOf(file, profile));
  const going = foreign.filter(
    ({ treatment, file }) =>
      request.removeForeign &&
      treatment === 'removable' &&
      !request.unticked.includes(`file:${file.path}`),
  );
  if (profile?.keep_order) await dropWrongRanks(inventory);
  const goingSizes = going.map(({ file }) => file.size);
  const unticked = new Set(request.unticked);
  const guessLength = guessLengths(db, profile);
  const limits = applyLimits(all, inventory, { rules, held, goingSizes, unticked, guessLength });
  const copies = all.flatMap((copy) => {
    const id = copy.labels.episodeId;
    const obstacle = limits.overBudget.get(id) ?? limits.outOfRoom.get(id);
    if (obstacle === undefined) return copy;
    if (held.has(id)) unwanted.set(id, obstacle);
    return held.has(id) ? [] : { ...copy, obstacle };
  });

  const known = new Set([...unwanted.keys(), ...chosen.map(({ row }) => row.id)]);
  const forgotten = [...held]
    .filter(([id]) => !known.has(id))
    .flatMap(([, files]) => files.map(({ entry }) => forgottenFile(entry)));
  const others = foreign.filter((each) => !going.includes(each)).map(({ file }) => file);
  const order = deviceOrderOf(db, device.id, profile, rules);
  await setImmediate();
  const named = await nameInOrder(db, copies, { profile, held: inventory.held, acceptNames });
  const { betterNames } = named;
  const wanted = [
    ...(await arrangeFiles(services, named.copies, {
      profile,
      order,
      held: inventory.held,
      others,
    })),
    ...forgotten,
  ];
  const missing = new Set(
    all.filter(({ obstacle }) => obstacle === MISSING_SOURCE).map(({ episode }) => episode),
  ).size;
  const warnings = [
    ...inventory.warnings,
    ...repeatWarnings,
    missing > 0 &&
      `Missing from ${services.config.downloadFolder}: ${plural(missing, 'file')}. Is its disk mounted? Copies on the device stay.`,
    limits.outOfRoom.size > 0 &&
      `The device has too little space: ${plural(limits.outOfRoom.size, 'episode')} cannot be on it.`,
  ].filter((warning) => warning !== false);
  return {
    inventory,
    rules,
    order,
    news,
    copies,
    wanted,
    unwanted,
    foreign,
    adoptable,
    betterNames,
    warnings,
  };
}

/** Takes back our files where the manifest is lost, and others' on request. Returns how many could be adopted. */
async function reclaim(
  { device, request }: SurveyContext,
  inventory: Inventory,
  absent: readonly EpisodeCopy[],
): Promise<number> {
  const adoptions = adoptEntries(inventory, absent);
  const spokenFor = new Set(inventory.theirs.map(({ path }) => collisionKey(path)));
  const adopted = new Set([...adoptions.values()].map(({ episodeId }) => episodeId));
  const lookalikes = await findLookalikes(
    inventory,
    inventory.unrecognised.filter(({ path }) => !spokenFor.has(collisionKey(path))),
    absent.filter(({ labels }) => !adopted.has(labels.episodeId)),
  );
  const { state } = inventory.manifest;
  const isLost = state === 'damaged' || (state === 'missing' && device.wasSynced);
  const rebuilt = isLost ? await entriesForLookalikes(inventory, lookalikes, 'bytes') : [];
  const rest = lookalikes.filter(({ file }) => !rebuilt.some(({ path }) => path === file.path));
  await inventory.hold(rebuilt);
  if (request.adopt) {
    inventory.theirs = inventory.theirs.filter((entry) => !adoptions.has(entry));
    await inventory.hold([
      ...adoptions.values(),
      ...(await entriesForLookalikes(inventory, rest, 'audio')),
    ]);
  }
  return adoptions.size + rest.length;
}

/** gPodder may have put its folders, which are named after the shows, in the root. */
function foldersToScan(db: Database, profile: DeviceProfile | null): string[] {
  const root = rootFolderOf(profile);
  const isFlat =
    profile !== null && (!profile.preserve_structure || profile.max_folder_depth === 0);
  const playlists =
    profile === null || profile.playlist_format === 'none' ? '' : profile.playlist_folder;
  const named = [PODCASTS_FOLDER, playlists, ...subscribedFolders(db)];
  return [...named.filter(Boolean), ...(isFlat ? [] : [root])];
}

function treatmentOf(
  { path, kind }: DeviceFile,
  profile: DeviceProfile | null,
): ForeignFile['treatment'] {
  const root = rootFolderOf(profile);
  const isIn = (folder: string): boolean =>
    collisionKey(path).startsWith(collisionKey(`${folder}/`));
  // A folder of another name, such as MUSIC, holds more than podcasts.
  if (isIn(root) && /(^|\/)podcasts?$/i.test(root) && kind === 'file') return 'removable';
  const isAudio = MEDIA_EXTENSIONS.has(extensionOf(path));
  return isIn(PODCASTS_FOLDER) || (isAudio && (root === '' ? !path.includes('/') : isIn(root)))
    ? 'listed'
    : 'hidden';
}
