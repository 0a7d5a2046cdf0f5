import { focusManager, onlineManager, QueryObserver } from '@tanstack/react-query';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '#shared/contract/client.ts';
import { createQueryCache } from './query-cache.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const wait = (ms = 0) => vi.advanceTimersByTimeAsync(ms);
const STICK = { device: { id: 'stick' } };

/** A core whose requests stay open until the test answers them. */
function setUp() {
  const requests = [];
  const listeners = [];
  const cache = createQueryCache(
    createClient({
      dispatch: (name) => new Promise((resolve) => requests.push({ name, resolve })),
      subscribe: (listener) => (listeners.push(listener), () => undefined),
    }),
  );
  cache.client.mount();
  onTestFinished(() => cache.client.unmount());

  /** Does what `useQuery` does in a component. */
  function open(name, input = {}) {
    const observer = new QueryObserver(cache.client, cache.optionsFor(name, input));
    return {
      close: observer.subscribe(() => undefined),
      setInput: (next) => observer.setOptions(cache.optionsFor(name, next)),
      shown() {
        const { data, isPlaceholderData } = observer.getCurrentResult();
        return data && { ...data, isPrevious: isPlaceholderData };
      },
    };
  }
  async function settle(result, index = -1) {
    requests.at(index).resolve(result);
    await wait();
  }
  return {
    requests,
    open,
    reload: cache.reload,
    emit: (name) => listeners.forEach((listener) => listener({ name, payload: null })),
    answer: (value, index?: number) => settle({ ok: true, value }, index),
    fail: (message) => settle({ ok: false, error: { code: 'network', message } }),
  };
}

test('components share a request, and an event reloads only the queries that it lists', async () => {
  const { open, answer, emit, requests } = setUp();
  for (const name of ['shows.list', 'packs.list', 'cards.plan']) {
    open(name);
    await answer([]);
  }
  expect(open('shows.list').shown().data).toEqual([]);
  emit('library.changed');
  expect(requests.slice(3).map(({ name }) => name)).toEqual(['shows.list']);
});

test('the previous answer stays, with its input, while a new input loads', async () => {
  const { open, answer } = setUp();
  const search = open('shows.matching', { search: 'a' });
  await answer(['first']);
  search.setInput({ search: 'ab' });
  await wait(10);
  expect(search.shown()).toMatchObject({
    data: ['first'],
    input: { search: 'a' },
    isPrevious: true,
  });
  await answer(['second']);
  expect(search.shown()).toMatchObject({
    data: ['second'],
    input: { search: 'ab' },
    isPrevious: false,
  });
});

test('the previous answer stays when a new input fails', async () => {
  const { open, answer, fail } = setUp();
  const search = open('shows.matching', { search: 'a' });
  await answer(['first']);
  search.setInput({ search: 'ab' });
  await fail('Too slow.');
  expect(search.shown()).toMatchObject({ data: ['first'], error: 'Too slow.' });
});

test('a late answer to an earlier input is ignored', async () => {
  const { open, answer } = setUp();
  const search = open('shows.matching', { search: 'a' });
  search.setInput({ search: 'ab' });
  await answer(['new']);
  await answer(['old'], 0);
  expect(search.shown().data).toEqual(['new']);
});

test.each([
  ['first', 0],
  ['second', 1],
])('a burst of events during the %s request costs exactly one more', async (_, earlier) => {
  const { open, answer, emit, requests } = setUp();
  const shows = open('shows.list');
  if (earlier) await answer('earlier').then(() => emit('library.changed'));
  for (let count = 0; count < 20; count += 1) emit('library.changed');
  await wait(100);
  expect(requests).toHaveLength(earlier + 1);
  await answer('before the events');
  expect(shows.shown().data).toBe('before the events');
  await answer('after the events');
  await wait(5000);
  expect(shows.shown().data).toBe('after the events');
  expect(requests).toHaveLength(earlier + 2);
});

test.each([
  [100, 300],
  [2000, 1500],
])('a list that keeps changing and takes %i ms rests for %i ms', async (duration, rest) => {
  const { open, answer, emit, requests } = setUp();
  open('downloads.list');
  for (let round = 0; round < 2; round += 1) {
    emit('downloads.changed');
    await wait(duration);
    await answer([]);
  }
  emit('downloads.changed');
  await wait(rest - 1);
  expect(requests).toHaveLength(2);
  await wait(1);
  expect(requests).toHaveLength(3);
});

test('a failure is not retried, and stays on screen until a reload succeeds', async () => {
  const { open, answer, fail, reload, requests } = setUp();
  const balance = open('wallet.balance');
  await fail('No wallet.');
  await wait(60_000);
  expect(requests).toHaveLength(1);
  reload('wallet.balance', {});
  expect(balance.shown().error).toBe('No wallet.');
  await answer(5);
  expect(balance.shown()).toMatchObject({ data: 5, error: null });
  reload('wallet.balance', {});
  await fail('Gone.');
  expect(balance.shown()).toMatchObject({ data: 5, error: 'Gone.' });
});

test('queries run offline, and neither focus nor reconnecting reloads them', async () => {
  const { open, answer, requests } = setUp();
  onlineManager.setOnline(false);
  focusManager.setFocused(false);
  const shows = open('shows.list');
  await answer([]);
  expect(shows.shown().data).toEqual([]);
  onlineManager.setOnline(true);
  focusManager.setFocused(true);
  await wait(60_000);
  expect(requests).toHaveLength(1);
});

test.each(['had arrived', 'was still on its way'])(
  'a reopened screen never gets a plan that %s when it closed',
  async (when) => {
    const { open, answer } = setUp();
    const first = open('sync.plan', STICK);
    if (when === 'had arrived') await answer('old');
    first.close();
    await wait(1);
    const second = open('sync.plan', STICK);
    await answer('old', 0);
    expect(second.shown()).toBeUndefined();
    await answer('new');
    expect(second.shown().data).toBe('new');
  },
);

test('a paused query keeps its answer, ignores events, and asks again when resumed', async () => {
  const { open, answer, emit, requests } = setUp();
  const plan = open('sync.plan', STICK);
  await answer('approved');
  plan.setInput(null);
  await wait(1);
  emit('devices.changed');
  expect(requests).toHaveLength(1);
  plan.setInput(STICK);
  expect(plan.shown()).toMatchObject({ data: 'approved', isPrevious: true });
  await answer('after the sync');
  expect(plan.shown()).toMatchObject({ data: 'after the sync', isPrevious: false });
});

test('a reset reloads every open query, and no closed one', async () => {
  const { open, answer, emit, requests } = setUp();
  for (const name of ['shows.list', 'wallet.balance']) {
    open(name);
    await answer([]);
  }
  open('packs.list').close();
  await wait(1);
  emit('app.reset');
  expect(requests.slice(3).map(({ name }) => name)).toEqual(['shows.list', 'wallet.balance']);
});
