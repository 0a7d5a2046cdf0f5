import { expect, onTestFinished, test, vi } from 'vitest';
import { subscribed } from '#testing/downloads.ts';
import { ProgressMeter } from './progress.ts';

test('a fetch lasts until the work that follows its downloads has ended', async () => {
  const { app, server, fetchAll } = await subscribed([{ title: 'A' }]);
  const held = Promise.withResolvers<() => void>();
  const url = server.route('/hold', (_request, response) => held.resolve(() => response.end()));
  const script = 'fetch(process.argv[1]).then(() => process.exit())';
  await app.call('settings.update', { file_command: [process.execPath, '-e', script, url] });

  const ended = vi.fn();
  const fetching = fetchAll().finally(ended);
  const release = await held.promise;
  onTestFinished(() => void release());
  // The queue samples its progress each time that it looks for finished downloads.
  const looks = vi.spyOn(ProgressMeter.prototype, 'sample');
  await expect.poll(() => looks.mock.calls.length).toBeGreaterThan(1);
  expect(ended).not.toHaveBeenCalled();
  release();
  expect(await fetching).toEqual({ downloaded: 1, errors: [] });
});
