import { AppError } from '#shared/errors.ts';
import { fingerprintBytes } from '../platform/files/fingerprint.ts';
import { discard } from '../storage/device-storage.ts';
import { scratchPath, TEMPORARY_EXTENSION } from '../storage/paths.ts';
import type { Step, Supply } from './model.ts';
import { readSource } from './read-source.ts';
import { isStillOurs, pastTime, type Run } from './run.ts';

/** So many files are being made while one is copied. */
const MADE_AHEAD = 2;

export async function copyAll(run: Run, steps: readonly Step[]): Promise<void> {
  const { outcomes, journal } = run;
  const stop = new AbortController();
  const signal = AbortSignal.any([run.signal, stop.signal]);
  const arrived = [...journal.settled.values()];
  const supplies = new Map<Step, Promise<Supply | null>>();
  const supplyFor = (step: Step): Promise<Supply | null> => {
    const supply =
      supplies.get(step) ?? step.wanted?.source?.supply(signal, arrived) ?? Promise.resolve(null);
    // Its failure is reported when its turn comes.
    supply.catch(() => undefined);
    supplies.set(step, supply);
    return supply;
  };
  const release = async (step: Step): Promise<void> => {
    await supplies
      .get(step)
      ?.then((supply) => supply?.release?.())
      .catch(() => undefined);
    supplies.delete(step);
  };
  for (const [at, step] of steps.entries()) {
    if (signal.aborted) break;
    await outcomes.attempt(step, async () => {
      run.progress.start(step);
      const supply = supplyFor(step);
      for (const next of steps.slice(at + 1, at + 1 + MADE_AHEAD)) void supplyFor(next);
      await copy(run, step, await supply);
    });
    if (outcomes.hasStopped) break;
    await release(step);
  }
  stop.abort();
  await Promise.all([...supplies.keys()].map(release));
}

async function copy(run: Run, step: Step, supply: Supply | null): Promise<void> {
  const { storage, journal, outcomes } = run;
  const {
    action: { path },
    held,
    wanted,
  } = step;
  const checkHeld = async (): Promise<void> => {
    if (!held || (await isStillOurs(run, path, held))) return;
    throw new AppError('disk', 'It was changed on the device meanwhile, and was left alone.');
  };
  const removeHeld = async (): Promise<void> => {
    await checkHeld();
    await storage.remove(path);
    journal.dropped(step);
  };
  if (!supply) {
    if (held) await removeHeld();
    outcomes.end(step, {
      kind: held ? 'remove' : 'skip',
      reason: wanted?.source?.emptyReason ?? '',
    });
    return;
  }

  const { content } = supply;
  const expected = Buffer.isBuffer(content) ? fingerprintBytes(content) : content;
  if (!wanted?.source?.original) await journal.writing(step, expected, supply);
  const hasNoRoomForBoth = async (): Promise<boolean> =>
    ((await storage.space())?.freeBytes ?? Infinity) <
    expected.size + 2 * run.inventory.capabilities.clusterBytes;
  const replaces = held && storage.canRename && !(await hasNoRoomForBoth());
  if (held && !replaces) await removeHeld();

  // Without renaming, only the manifest's intent tells half a file from a whole one.
  const written = storage.canRename ? scratchPath(TEMPORARY_EXTENSION) : path;
  await storage.create(
    written,
    Buffer.isBuffer(content)
      ? content
      : readSource(content, run.signal, (fraction) => run.progress.copied(fraction)),
  );
  try {
    if (run.verify) {
      const found = await storage.fingerprint(written, { uncached: true }, run.signal);
      if (found.hash !== expected.hash)
        throw new AppError(
          'disk',
          'It read back differently from what was written. The device may be failing.',
        );
    }
    if (replaces) await checkHeld();
    await storage.setTime(written, pastTime(1));
    if (written !== path) await storage.move(written, path, replaces ? 'replace' : 'refuse');
  } catch (error) {
    await discard(storage, written);
    throw error;
  }
  journal.copied(step, (await storage.stat(path))?.modifiedMs ?? null);
  outcomes.end(step);
}
