import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { antennaPodPhone } from '#testing/antennapod-phone.ts';
import { computerWith, stoppedClock, syncingLibrary } from '#testing/gpodder-library.ts';
import { seeded } from '#testing/properties.ts';

const RUNS = 8;
const EPISODES = 2;
const SECONDS = 1800;
type State = number | 'played';

/** A client is offline for as long as none of its steps is a sync. */
const histories = (...ends: State[]) =>
  fc.sample(
    fc.array(
      fc.record({
        client: fc.constantFrom(0, 1),
        minutes: fc.constantFrom(0.1, 1, 20, 180, 600),
        kind: fc.constantFrom('listen', 'listen', 'listen', 'sync', 'sync', 'sync, reply lost'),
        episode: fc.nat(EPISODES - 1),
        state: fc.constantFrom<State>(100, 500, 900, 1300, ...ends),
      }),
      { minLength: 8, maxLength: 20 },
    ),
    seeded(RUNS),
  );

interface Client {
  listen(episode: number, state: State): void;
  exchange(): unknown;
}

describe.each(['gpodder', 'opodsync', 'nextcloud'] as const)('%s', (service) => {
  /** Each history gets episodes of its own, so that one library serves them all. */
  async function model() {
    const pass = stoppedClock();
    const desk = await syncingLibrary(service, { count: RUNS * EPISODES });
    const { remote } = desk;
    /** Returns the last listening to each episode. */
    async function run(clients: Client[], steps: ReturnType<typeof histories>[0], index: number) {
      const last = new Map<number, State>();
      for (const { client, minutes, kind, episode, state } of steps) {
        pass(minutes);
        const n = index * EPISODES + episode;
        remote.state.losesReplies = kind === 'sync, reply lost';
        if (kind !== 'listen') await Promise.allSettled([clients[client]!.exchange()]);
        else if (client === 1 || (await desk.stateOf(n)) !== state) {
          clients[client]!.listen(n, state);
          last.set(n, state);
        }
      }
      remote.state.losesReplies = false;
      async function round() {
        for (const client of clients) {
          pass(1);
          await client.exchange();
        }
        return remote.actions();
      }
      await round();
      expect(await round(), 'nothing more is sent').toEqual(await round());
      return last;
    }
    return { desk, run };
  }

  test('Podferry and AntennaPod end at the last listening', async () => {
    const { desk, run } = await model();
    const lengths = Object.fromEntries(desk.urls.map((url) => [url, SECONDS]));
    const phone = antennaPodPhone(desk.remote, desk.feed, lengths);
    phone.sync();
    let started = 0;
    const other: Client = {
      listen: (n, state) => phone.listen(n, state === 'played' ? SECONDS : state, started++ % 100),
      exchange: phone.sync,
    };
    for (const [index, steps] of histories('played').entries())
      for (const [n, state] of await run([desk, other], steps, index)) {
        const history = JSON.stringify({ n, steps });
        expect(await desk.stateOf(n), history).toBe(state);
        // Nothing takes a played mark off the phone.
        const there = state === 'played' ? { played: true } : { position: state };
        expect(phone.episodes[n], history).toMatchObject(there);
      }
  });

  test('two Podferrys end up agreeing', async () => {
    const { desk, run } = await model();
    const laptop = await computerWith(desk.feed);
    await laptop.call('gpodder.connect', { ...desk.remote.account, device: 'laptop' });
    for (const [index, steps] of histories('played', 0).entries())
      for (const [n] of await run([desk, laptop], steps, index))
        expect(await laptop.stateOf(n), JSON.stringify({ n, steps })).toBe(await desk.stateOf(n));
  });
});
