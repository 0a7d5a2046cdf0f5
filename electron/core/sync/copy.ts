import type { FileHandle } from 'node:fs/promises';
import { AppError } from '#shared/errors.ts';
import { spaceOf } from '../features/devices/placement.ts';
import { fingerprintBytes } from '../platform/files/fingerprint.ts';
import type { Step, Supply } from './model.ts';
import { pumpFile } from './pump.ts';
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
  const { disk, journal, outcomes, inventory } = run;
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
    await disk.remove(path);
    journal.dropped(step);
  };
  if (!supply) {
    if (held) await removeHeld();
    outcomes.end(step, { kind: held ? 'remove' : 'skip', reason: 'none of its episodes arrived' });
    return;
  }

  const { content } = supply;
  const expected = Buffer.isBuffer(content) ? fingerprintBytes(content) : content;
  if (!wanted?.source?.original) await journal.writing(step, expected, supply.seconds);
  const hasNoRoomForBoth = async (): Promise<boolean> =>
    ((await spaceOf(disk.root))?.freeBytes ?? Infinity) <
    expected.size + 2 * run.fileSystem.clusterBytes;
  const replaces = held && disk.canRename && !(await hasNoRoomForBoth());
  if (held && !replaces) await removeHeld();

  const fill = (output: FileHandle): Promise<void> =>
    Buffer.isBuffer(content)
      ? output.writeFile(content)
      : pumpFile(content, output, run.signal, (bytes) => run.progress.copied(bytes / content.size));
  // Without renaming, only the manifest's intent tells half a file from a whole one.
  const written = await (disk.canRename ? disk.writeTemporary(fill) : disk.writeNew(path, fill));
  try {
    if (run.verify) {
      const found = await inventory.inspector.workers.run(
        'fingerprint',
        { file: disk.absolute(written), uncached: true },
        run.signal,
      );
      if (found.hash !== expected.hash)
        throw new AppError(
          'disk',
          'It read back differently from what was written. The device may be failing.',
        );
    }
    if (replaces) await checkHeld();
    await disk.setTime(written, pastTime(1));
    if (written !== path) await disk.move(written, path, replaces ? 'replace' : 'refuse');
  } catch (error) {
    await disk.discard(written);
    throw error;
  }
  journal.copied(step, (await disk.stat(path))?.mtimeMs ?? null);
  outcomes.end(step);
}
