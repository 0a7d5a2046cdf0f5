import { appendFileSync, cpSync, truncateSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { faults } from '#testing/faulty-fs.ts';
import { filesIn, removeFolder, writeFileIn } from '#testing/folders.ts';
import { contentsOf, diffOf, stockedLibrary } from '#testing/stocked-library.ts';

vi.mock('node:fs/promises', async (original) =>
  (await import('#testing/faulty-fs.ts')).withFaults(await original()),
);

const READS = ['lstat', 'stat', 'readdir', 'readFile'];

/** A device whose next sync has a swap, a folder changing case, an update, a removal and an add. */
async function busyDevice() {
  const episodes = [2, 1, 3, 4, 5, 6].map((number, at) => ({ title: 'ABCDEF'[at], number }));
  const library = await stockedLibrary({ show: { title: 'Tech', episodes } });
  const { sync, useTemplate, markPlayed, episode, device, call, onDevice } = library;
  await useTemplate('tech/{index}');
  await markPlayed('F');
  await sync();
  writeFileIn(device, 'Podcasts/mine.mp3', 'mine');
  await useTemplate('TECH/{track}');
  await markPlayed('C');
  await call('episodes.mark', { episodeIds: [episode('F').id], played: false });
  appendFileSync(episode('D').file, 'edited');
  truncateSync(onDevice('Podcasts/tech/5.mp3'), 3000);
  return library;
}

test.each([
  ['dies', (step, cut) => (step >= cut ? 'EIO' : undefined)],
  ['meets one I/O error', (step, cut) => (step === cut ? 'EIO' : undefined)],
])(
  'a sync that %s at any write is finished by the next one',
  async (_name, fault) => {
    const { sync, device } = await busyDevice();
    const start = tempFolder();
    cpSync(device, start, { recursive: true, preserveTimestamps: true });
    const before = contentsOf(device);
    await sync();
    const goal = contentsOf(device);
    const wholeFiles = [...Object.values(before), ...Object.values(goal)];

    let cut = 0;
    for (let steps = Infinity; cut <= steps; cut += 1) {
      removeFolder(device);
      cpSync(start, device, { recursive: true, preserveTimestamps: true });
      steps = 0;
      faults.verdict = (operation) => (READS.includes(operation) ? undefined : fault(steps++, cut));
      faults.root = device;
      await sync().catch(() => undefined);
      faults.root = null;

      const meanwhile = contentsOf(device);
      expect(wholeFiles, `cut at ${cut}`).toEqual(expect.arrayContaining(Object.values(meanwhile)));
      expect(meanwhile['Podcasts/mine.mp3']).toBe(before['Podcasts/mine.mp3']);
      const next = await sync();
      expect(next.errors, `cut at ${cut}`).toEqual([]);
      // Files that were on the device already are found again, not copied again.
      expect(diffOf(next).filter((line) => /^add .*[12]\.mp3/.test(line))).toEqual([]);
      expect(contentsOf(device), `cut at ${cut}`).toEqual(goal);
      expect(filesIn(device, { hidden: true })).toHaveLength(Object.keys(goal).length + 2);
    }
    expect(cut).toBeGreaterThan(40);
  },
  180_000,
);
