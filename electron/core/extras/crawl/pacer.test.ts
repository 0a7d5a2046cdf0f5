import { expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_PACE, Pacer } from './pacer.ts';

const HOUR_MS = 3_600_000;

/** The clock stands still unless the test moves it. Timers are real. */
function pacerWith(delayMs: number) {
  vi.useFakeTimers({ toFake: ['Date'] });
  const controller = new AbortController();
  onTestFinished(() => {
    controller.abort();
    vi.useRealTimers();
  });
  const pacer = new Pacer({ ...DEFAULT_PACE, delayMs });
  const served: string[] = [];
  const ask = (name: string, host = 'host', signal = controller.signal) =>
    pacer.waitForHost(host, signal).then(
      () => void served.push(name),
      () => 'stopped',
    );
  return { ask, served, pass: () => vi.setSystemTime(Date.now() + delayMs) };
}

test('a feed whose timer is late is not overtaken', async () => {
  const { ask, served, pass } = pacerWith(5);
  await ask('first');
  const second = ask('second');
  pass();
  const third = ask('third');
  await Promise.race([second, third]);
  expect(served).toEqual(['first', 'second']);
  pass();
  await third;
  expect(served).toEqual(['first', 'second', 'third']);
});

test('a wait holds up no other host, and can be stopped anywhere in the queue', async () => {
  const { ask, served } = pacerWith(HOUR_MS);
  const [front, back] = [new AbortController(), new AbortController()];
  await ask('first');
  const waits = [ask('second', 'host', front.signal), ask('third', 'host', back.signal)];
  await ask('elsewhere', 'other host');
  back.abort();
  expect(await waits[1]).toBe('stopped');
  front.abort();
  expect(await waits[0]).toBe('stopped');
  expect(served).toEqual(['first', 'elsewhere']);
});
