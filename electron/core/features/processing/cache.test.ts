import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { filesIn } from '#testing/folders.ts';
import { NEVER, openProcessor, sound, withChapters } from '#testing/sound.ts';
import { Ffmpeg } from '../../platform/media/ffmpeg.ts';
import { ProcessingCache } from './cache.ts';

function countRuns() {
  const spy = vi.spyOn(Ffmpeg.prototype, 'run');
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.length;
}

test('parts and callers share their work, and new tags find the audio in the cache', async () => {
  const { all, describe } = await openProcessor();
  const runs = countRuns();
  const source = sound('a.mp3', { seconds: 4, args: withChapters(0, 2, 4) });
  const rules = { split: 'chapters', loudness_lufs: -18 };
  const parts = (await describe(source, rules))!;
  await Promise.all([...parts, ...parts].map(({ warm }) => warm(NEVER)));
  expect(runs()).toBe(3);
  const retitled = await all(source, { ...rules, title_template: '{podcast}' });
  expect(runs()).toBe(3);
  expect(retitled[0]!.processing().recipe).not.toEqual(parts[0]!.processing().recipe);
});

test('cancelling leaves no files, and does not affect another caller', async () => {
  const { describe, cache } = await openProcessor();
  const [rendition] = (await describe(sound('a.wav', { seconds: 60, rate: 8000 }), {
    accepted_formats: ['opus'],
    speed: 0.5,
  }))!;
  const alone = new AbortController();
  const rendering = rendition!.render(null, alone.signal);
  await vi.waitFor(() => expect(filesIn(cache).join()).toContain('.opus'), {
    interval: 5,
    timeout: 20_000,
  });
  alone.abort();
  await expect(rendering).rejects.toMatchObject({ code: 'cancelled' });
  expect(filesIn(cache)).toEqual([]);

  const [short] = (await describe(sound('b.mp3'), { speed: 2 }))!;
  const leaving = new AbortController();
  const both = Promise.allSettled([short!.warm(leaving.signal), short!.warm(NEVER)]);
  setImmediate(() => leaving.abort());
  expect((await both).map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
});

test('a source that changed since it was described does not enter the cache', async () => {
  const { describe, cache } = await openProcessor();
  const source = sound('a.mp3');
  const [rendition] = (await describe(source, { speed: 2 }))!;
  appendFileSync(source, 'more');
  await expect(rendition!.warm(NEVER)).rejects.toThrow('a.mp3 changed');
  expect(filesIn(cache)).toEqual([]);
});

test('the least recently used file goes first, and never one in use', async () => {
  const { services, call, cache: folder } = await openProcessor();
  await call('settings.update', { processing_cache_mb: 1 });
  const cache = new ProcessingCache(services);
  const entry = (key: string) => ({
    key,
    extension: key,
    make: async (target: string) => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      writeFileSync(target, Buffer.alloc(400_000));
    },
  });
  const kept = () =>
    readdirSync(path.join(folder, 'processed'))
      .map((name) => name.at(-1))
      .sort();
  for (const key of 'abac')
    await cache.use(entry(key), () => new Promise((resolve) => setTimeout(resolve, 5)), NEVER);
  expect(kept()).toEqual(['a', 'c']);
  expect(await call('processing.cacheSize', {})).toEqual({ bytes: 800_000 });

  const clear = async (file: string) => [
    await call('processing.clearCache', {}),
    readFileSync(file).length,
  ];
  expect(await cache.use(entry('a'), clear, NEVER)).toEqual([{ bytes: 400_000 }, 400_000]);
  expect(kept()).toEqual(['a']);
});

test("another process's workspace is kept while it runs, and removed once it is killed", async () => {
  const { call, cache } = await openProcessor();
  const script = `
    const { openWorkspace } = await import(${JSON.stringify(new URL('workspace.ts', import.meta.url))});
    globalThis.held = await openWorkspace(process.argv[1]);
    console.log(held.folder);
    setInterval(() => {}, 1000);`;
  const other = spawn(process.execPath, [
    '--input-type=module',
    '-e',
    script,
    path.join(cache, 'work'),
  ]);
  onTestFinished(() => void other.kill());
  const half = path.join(String((await once(other.stdout, 'data'))[0]).trim(), 'half.mp3');
  writeFileSync(half, 'half');
  await call('processing.clearCache', {});
  expect(existsSync(half)).toBe(true);
  other.kill('SIGKILL');
  await once(other, 'close');
  await call('processing.cacheSize', {});
  expect(filesIn(cache)).toEqual([]);
});
