import {
  NOT_DOWNLOADED,
  ON_REQUEST,
  type ActionKind,
  type SyncAction,
} from '#shared/contract/sync.ts';
import { isChange } from '#shared/devices/sync-summary.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { assignNames, type Naming } from './assign-names.ts';
import { isMovingPath, type Labels } from './manifest.ts';
import {
  hasSameProcessing,
  isEmptyFile,
  keyOf,
  type ForeignFile,
  type HeldFile,
  type Plan,
  type PlanInput,
  type Step,
  type WantedFile,
} from './model.ts';
import { byPath, type DeviceFile } from './scan.ts';

const UNTICKED = 'unticked';
const REPLACES_EMPTY = 'replaces an empty file';

/** Works out what a sync would do. It is pure: the same input always gives the same plan. */
export function planSync(given: PlanInput): Plan {
  const input = withoutSecondCopies(given);
  const { copies, leaving } = pairUp(input);
  const settled = [
    ...leaving.map((held) => removal(held, input)),
    ...input.foreign.map((foreign) => foreignStep(foreign, input)),
  ];
  // A file that turns out to stay put blocks its name, which can change the names of the others.
  const stuck = new Map<WantedFile, Step>();
  for (;;) {
    const free = input.wanted.filter((wanted) => !stuck.has(wanted));
    const staying = [...settled, ...stuck.values()].filter(
      ({ action }) => action.kind !== 'remove',
    );
    const stayingFiles = staying.flatMap((step) => step.held?.file ?? step.foreign ?? []);
    const empties = replaceableFiles(stayingFiles, input);
    const { namings, retiredFolders } = assignNames(
      free
        .filter((wanted) => wanted.source !== null || copies.has(wanted))
        .map((wanted) => ({ wanted, current: copies.get(wanted)?.file.path ?? null })),
      {
        folders: input.folders,
        stayingFiles: stayingFiles.map(({ path }) => path),
        emptyFiles: [...empties.keys()],
      },
    );
    const steps = free.map((wanted) =>
      overEmptyFile(
        untick(wantedStep(wanted, copies.get(wanted), namings.get(wanted)), input),
        empties,
      ),
    );
    const known = stuck.size;
    for (const step of steps) {
      if (step.wanted && step.held && step.action.kind === 'skip') stuck.set(step.wanted, step);
    }
    if (stuck.size > known) continue;

    const hidden = new Set([
      ...input.foreign.filter((each) => each.treatment === 'hidden').map(({ file }) => file),
      ...steps.flatMap(({ empty }) => empty ?? []),
    ]);
    const listed = settled.filter(({ foreign }) => !foreign || !hidden.has(foreign));
    const all = [...steps, ...stuck.values(), ...listed];
    return { steps: all.sort((a, b) => byPath(a.action, b.action)), retiredFolders };
  }
}

/** Empty foreign files by their collision key, where no other file has that key. */
function replaceableFiles(
  staying: readonly DeviceFile[],
  { foreign, unticked }: PlanInput,
): Map<string, DeviceFile> {
  const empty = new Set(foreign.map(({ file }) => file).filter(isEmptyFile));
  const replaceable = new Map<string, DeviceFile>();
  if (empty.size === 0) return replaceable;
  for (const [key, [file, ...others]] of Map.groupBy(staying, ({ path }) => collisionKey(path))) {
    if (file && others.length === 0 && empty.has(file) && !unticked.has(`file:${file.path}`))
      replaceable.set(key, file);
  }
  return replaceable;
}

function overEmptyFile(step: Step, empties: ReadonlyMap<string, DeviceFile>): Step {
  const empty = isChange(step.action) && empties.get(collisionKey(step.action.path));
  return empty ? { ...step, empty, action: { ...step.action, reason: REPLACES_EMPTY } } : step;
}

/** A read error may be temporary, and a second copy made meanwhile would keep its suffixed name. */
function withoutSecondCopies(input: PlanInput): PlanInput {
  const unreachable = new Set(input.unreachable.map(keyOf));
  const reason = 'its copy on the device cannot be read';
  return {
    ...input,
    wanted: input.wanted.map((each) =>
      unreachable.has(keyOf(each.labels)) ? { ...each, source: null, reason } : each,
    ),
  };
}

/** Finds each wanted episode's copy on the device. Of two copies, the sound and current one stays. */
function pairUp({ wanted, held }: PlanInput): {
  copies: Map<WantedFile, HeldFile>;
  leaving: HeldFile[];
} {
  const byKey = new Map(wanted.map((each) => [keyOf(each.labels), each]));
  const copies = new Map<WantedFile, HeldFile>();
  for (const copy of held) {
    const owner = byKey.get(keyOf(copy.entry));
    if (!owner) continue;
    const rival = copies.get(owner);
    if (!rival || (flawOf(rival, owner) !== null && flawOf(copy, owner) === null))
      copies.set(owner, copy);
  }
  const kept = new Set(copies.values());
  return { copies, leaving: held.filter((copy) => !kept.has(copy)) };
}

function flawOf({ entry, likeness }: HeldFile, { source }: WantedFile): string | null {
  if (likeness === 'cut-short') return 'cut short on the device';
  if (!source) return null;
  if (!hasSameProcessing(entry, source)) return source.processingReason ?? 'processing changed';
  if (source.hash === (entry.sourceHash ?? entry.hash)) return null;
  return source.changedReason ?? 'changed in the library';
}

function wantedStep(
  wanted: WantedFile,
  held: HeldFile | undefined,
  naming: Naming | undefined,
): Step {
  const { labels, source } = wanted;
  const current = held?.file.path;
  const step = (kind: ActionKind, path: string, reason: string): Step => ({
    wanted,
    held,
    action: {
      key: keyOf(labels),
      kind,
      path,
      from: current === undefined || current === path ? null : current,
      episodeId: episodeIdOf(labels),
      reason,
      sizeBytes: (kind === 'update' ? source : (held?.file ?? source))?.size ?? null,
    },
  });
  if (!naming || 'problem' in naming) {
    return step(
      'skip',
      current ?? wanted.candidates(0) ?? labels.episodeId,
      naming?.problem ?? wanted.reason,
    );
  }
  if (!held) return step('add', naming.path, wanted.reason);
  const flaw = flawOf(held, wanted);
  if (source && flaw !== null) return step('update', naming.path, flaw);
  // Listed like an episode that the device lacks, so that it is downloaded.
  if (flaw !== null && wanted.reason === NOT_DOWNLOADED)
    return step('skip', held.file.path, NOT_DOWNLOADED);
  if (current !== naming.path) return step('rename', naming.path, renameReason(held, wanted));
  if (source) return step('keep', naming.path, 'unchanged');
  return step('keep', naming.path, flaw === null ? wanted.reason : `${flaw}, and ${wanted.reason}`);
}

function renameReason({ entry, file }: HeldFile, wanted: WantedFile): string {
  if (isMovingPath(file.path)) return 'finishes a sync that was cut off';
  if (wanted.renameReason !== undefined) return wanted.renameReason;
  return entry.details === wanted.labels.details ? 'template changed' : 'episode details changed';
}

function removal(held: HeldFile, input: PlanInput): Step {
  const { episodeId } = held.entry;
  const isStillWanted = (): boolean =>
    input.wanted.some(({ labels }) => keyOf(labels) === keyOf(held.entry));
  const reason =
    input.unwanted.get(episodeId) ?? (isStillWanted() ? 'a second copy' : 'split another way now');
  return untick(
    {
      held,
      action: { ...fileAction(held.file, 'remove', reason), episodeId: episodeIdOf(held.entry) },
    },
    input,
  );
}

function episodeIdOf({ kind, episodeId }: Labels): string | null {
  return kind === undefined ? episodeId : null;
}

function foreignStep({ file, reason, treatment }: ForeignFile, input: PlanInput): Step {
  const action =
    input.removeForeign && treatment === 'removable'
      ? fileAction(file, 'remove', `${reason}; ${ON_REQUEST}`)
      : fileAction(file, 'foreign', `${reason}; left alone`);
  return untick({ foreign: file, action }, input);
}

function fileAction(file: HeldFile['file'], kind: ActionKind, reason: string): SyncAction {
  const { path, size } = file;
  return { key: `file:${path}`, kind, path, from: null, episodeId: null, reason, sizeBytes: size };
}

function untick(step: Step, { unticked }: PlanInput): Step {
  if (!isChange(step.action) || !unticked.has(step.action.key)) return step;
  return { ...step, action: { ...step.action, kind: 'skip', reason: UNTICKED } };
}
