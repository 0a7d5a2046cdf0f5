import { expect, test } from 'vitest';
import { memoryStorage } from '#testing/memory-storage.ts';
import { EventBus } from '../platform/events.ts';
import { fingerprintBytes } from '../platform/files/fingerprint.ts';
import { applyPlan } from './apply.ts';
import { Inventory } from './inventory.ts';
import { planSync } from './planner.ts';
import { SyncProgress } from './progress.ts';

/** Makes the device hold a file for each id, at its path, with the id as its content. */
async function syncFiles(storage, paths) {
  const { signal } = new AbortController();
  const inventory = await Inventory.take('test', { storage, originalOf: () => null }, ['']);
  const wanted = Object.entries(paths).map(([id, path], order) => ({
    labels: { episodeId: id, origin: '', details: '' },
    candidates: () => path,
    reason: '',
    order,
    source: {
      ...fingerprintBytes(Buffer.from(id)),
      processing: null,
      original: null,
      supply: async () => ({ content: Buffer.from(id) }),
    },
  }));
  const foreign = inventory.foreign(() => 'hidden');
  const plan = planSync({
    ...inventory,
    wanted,
    foreign,
    unwanted: new Map(),
    unticked: new Set(),
  });
  const job = { signal, progress: () => undefined };
  const { report } = await applyPlan(plan, {
    inventory,
    signal,
    progress: new SyncProgress(plan.steps, { events: new EventBus(), job, deviceId: 'test' }),
    verify: true,
    keepOrder: true,
  });
  expect(report.errors).toEqual([]);
  return report.actions.map(({ kind }) => kind);
}

test('the engine syncs a device that is no folder, with no library, and ends with a commit', async () => {
  const { storage, committed } = memoryStorage();
  await storage.create('mine.txt', Buffer.from('mine'));
  expect(await syncFiles(storage, { a: 'in/1', b: 'in/2', c: 'in/3' })).toEqual([
    'add',
    'add',
    'add',
  ]);
  expect(await syncFiles(storage, { a: 'in/2', b: 'in/1' })).toEqual([
    'rename',
    'rename',
    'remove',
  ]);
  expect(Object.fromEntries(committed)).toEqual({
    '.podferry/manifest.json': expect.stringContaining('"in/2"'),
    'in/1': 'b',
    'in/2': 'a',
    'mine.txt': 'mine',
  });
  expect(await syncFiles(storage, { a: 'in/2', b: 'in/1' })).toEqual(['keep', 'keep']);
});
