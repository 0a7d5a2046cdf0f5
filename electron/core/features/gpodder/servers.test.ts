import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { antennaPodPhone } from '#testing/antennapod-phone.ts';
import {
  computerWith,
  episodeUrls,
  feedRoute,
  stoppedClock,
  syncingLibrary,
} from '#testing/gpodder-library.ts';
import { stampOf, timeOf, type ServiceName } from '#testing/gpodder-services.ts';
import { pythonSkipReason, pythonWith } from '#testing/python.ts';
import { gpodderHealing } from '../../platform/db/migrations/021-gpodder-sent.ts';

const DAY = 24 * 60;
const QUIET = { episodesUpdated: 0, sent: 0, subscribed: 0, unsubscribed: 0, warnings: [] };

async function withPhone(
  service: ServiceName,
  {
    phoneSeconds = 1800,
    ...options
  }: Parameters<typeof syncingLibrary>[1] & { phoneSeconds?: number } = {},
) {
  const pass = stoppedClock();
  const library = await syncingLibrary(service, options);
  const { remote, feed, urls } = library;
  const lengths = Object.fromEntries(urls.map((url) => [url, phoneSeconds]));
  const phone = antennaPodPhone(remote, feed, lengths);
  /** Both sides sync, a minute apart. */
  async function syncBoth() {
    pass(1);
    const report = await library.exchange();
    pass(1);
    phone.sync();
    return report;
  }
  const play = (episode: string, position: number, podcast = feed) => {
    const timestamp = stampOf(Date.now() / 1000);
    return { podcast, episode, action: 'play', timestamp, started: 0, position, total: 1800 };
  };
  phone.sync();
  return { ...library, pass, phone, syncBoth, play };
}

describe.each(['gpodder', 'opodsync', 'nextcloud'] as const)('%s', (service) => {
  test('listening that is uploaded hours or months later arrives', async () => {
    const { remote, exchange, stateOf, pass } = await withPhone(service);
    remote.hear(0, 10);
    await exchange();
    remote.hear(1, 1800, 180);
    remote.hear(2, 500, 90 * DAY);
    await exchange();
    expect(await stateOf(1)).toBe('played');
    pass(8 * DAY);
    await exchange();
    expect(await stateOf(2)).toBe(500);
  });

  test('earlier listening reaches a phone that already syncs, even of unknown length', async () => {
    const options = { seconds: 0, phoneSeconds: 7200 };
    const { listen, pass, phone, syncBoth, stateOf } = await withPhone(service, options);
    listen(0, 'played');
    listen(1, 4000);
    pass(60 * DAY);
    phone.sync();
    await syncBoth();
    expect(phone.episodes.slice(0, 2)).toMatchObject([{ played: true }, { position: 4000 }]);
    expect(await syncBoth()).toEqual(QUIET);
    expect([await stateOf(0), await stateOf(1)]).toEqual(['played', 4000]);
  });

  test("the feed's wrong length loses neither a place nor a played mark", async () => {
    const { listen, phone, syncBoth, pass } = await withPhone(service, { seconds: 600 });
    phone.listen(0, 100);
    listen(1, 900);
    await syncBoth();
    await syncBoth();
    pass(1);
    listen(0, 'played');
    await syncBoth();
    expect(phone.episodes.slice(0, 2)).toMatchObject([{ played: true }, { position: 900 }]);
  });

  test("a change reaches the phone although this computer's clock is behind the server's", async () => {
    const { remote, listen, pass, phone, exchange } = await withPhone(service);
    listen(0, 300);
    remote.state.minutesAhead = 10;
    pass(9);
    phone.sync();
    pass(-9);
    await exchange();
    pass(11);
    phone.sync();
    expect(phone.episodes[0]).toMatchObject({ position: 300 });
  });

  test('an action dated years ahead blocks no later one', async () => {
    const { remote, exchange, stateOf } = await withPhone(service);
    remote.hear(0, 10, -1000 * DAY);
    await exchange();
    remote.hear(0, 500);
    await exchange();
    expect(await stateOf(0)).toBe(500);
  });

  test('position 0 of 0 is played', async () => {
    const { remote, exchange, stateOf } = await withPhone(service);
    remote.hear(0, 0, 5, 'show', 0);
    remote.hear(1, 0, 5);
    await exchange();
    expect([await stateOf(0), await stateOf(1)]).toEqual(['played', 0]);
  });

  test('a change that was sent late gives way to newer listening on an offline phone', async () => {
    const { listen, pass, phone, syncBoth, stateOf, remote, exchange } = await withPhone(service);
    await syncBoth();
    listen(0, 100);
    pass(60);
    phone.listen(0, 900);
    pass(60);
    remote.state.losesReplies = true;
    await expect(exchange()).rejects.toMatchObject({ code: 'network' });
    remote.state.losesReplies = false;
    await syncBoth();
    await syncBoth();
    expect([await stateOf(0), phone.episodes[0]!.position]).toEqual([900, 900]);
    expect(await syncBoth()).toEqual(QUIET);
  });

  test("two computers: a late change undoes nobody's progress, and a repeated one arrives", async () => {
    const { pass, remote, feed, ...desk } = await withPhone(service);
    const laptop = await computerWith(feed);
    await laptop.call('gpodder.connect', { ...remote.account, device: 'laptop' });
    desk.listen(0, 100);
    desk.listen(2, 100);
    desk.listen(2, 0);
    pass(60);
    laptop.listen(0, 900);
    laptop.listen(2, 900);
    for (const state of ['played', 0, 'played', 0, 70, 0, 70] as const) {
      pass(1);
      desk.listen(1, state);
      await desk.exchange();
      pass(1);
      await laptop.exchange();
      expect(await laptop.stateOf(1)).toBe(state);
    }
    for (const { stateOf } of [desk, laptop])
      expect([await stateOf(0), await stateOf(2)]).toEqual([900, 900]);
  });

  test('an episode is found whatever the server or the phone made of its URLs', async () => {
    const paths = ['/a (1),b+c.mp3', '/b.mp3?sig=x%3D&to=/y+z', '/é.mp3?', '/d.mp3?t=1', '/e.mp3'];
    const { remote, urls, play, exchange, stateOf, server } = await withPhone(service, { paths });
    remote.act(urls.slice(0, 3).map((url) => play(url, 60)));
    remote.act([play(urls[3]!.replace('t=1', 't=2'), 60), play(`${server.origin}/f.mp3`, 99)]);
    remote.act([play(urls[4]!, 60, `${server.origin}/elsewhere.xml`)]);
    await exchange();
    expect(await Promise.all(urls.map((_, n) => stateOf(n)))).toEqual([60, 60, 60, 60, 60]);
  });

  test('feeds with escapes in their URLs are added once, read and removed', async () => {
    const { remote, server, syncBoth, titles, call, listen, pass } = await withPhone(service, {
      query: '?key=a%3D/b',
    });
    const paid = server.route('/paid', (request, response) =>
      feedRoute([], { title: request.url === '/paid?key=c%3D' ? 'Paid' : 'Free' })(
        request,
        response,
      ),
    );
    remote.change({ add: [`${paid}?key=c%3D`] });
    listen(0, 50);
    await syncBoth();
    expect(await syncBoth()).toEqual(QUIET);
    expect(await titles()).toEqual(['Paid', 'Tech']);
    expect(remote.subscribed()).toContain(remote.actions()[0]!.podcast);
    pass(1);
    for (const { id } of await call('shows.list', {}))
      await call('shows.unsubscribe', { showId: id });
    await syncBoth();
    expect(remote.subscribed()).toEqual([]);
  });

  test('a library that synced before heals, and then rests', async () => {
    const { remote, listen, pass, phone, syncBoth, stateOf, services, idOf, play, urls } =
      await withPhone(service);
    await syncBoth();
    // What release 0.1.0 left: two changes that the phone never read, one missed and one misread.
    listen(0, 'played');
    listen(1, 300);
    listen(3, 0);
    remote.act([
      play(urls[0]!, 1800),
      { ...play(urls[1]!, 300), started: undefined, total: undefined },
    ]);
    remote.hear(2, 700);
    remote.hear(3, 0, 0, 'show', 0);
    const at = `${stampOf(Date.now() / 1000)}.000Z`;
    const { db } = services;
    db.run('UPDATE listening_changes SET unsent = 0');
    db.run(
      'UPDATE listening_changes SET changed_at = @at, remote_at = @at WHERE episode_id = @id',
      { at, id: idOf(3) },
    );
    pass(60 * DAY);
    db.run(
      'UPDATE gpodder_state SET actions_since = ?, reread_at = ?',
      Math.floor(Date.now() / 1000),
      new Date().toISOString(),
    );
    phone.sync();
    phone.sync();
    Object.assign(phone.episodes[0]!, { played: false });
    db.open().exec(gpodderHealing);

    expect(await syncBoth()).toMatchObject({ episodesUpdated: 2, sent: 2 });
    expect([await stateOf(2), await stateOf(3)]).toEqual([700, 'played']);
    expect(phone.episodes.slice(0, 2)).toMatchObject([{ played: true }, { position: 300 }]);
    expect(await syncBoth()).toEqual(QUIET);
  });
});

test('gpodder.net: more than 1,000 actions in one second are read, and so are later ones', async () => {
  const { remote, server, urls, play, pass, exchange, services, stateOf } = await withPhone(
    'gpodder',
    { count: 600, query: '?key=a%3D' },
  );
  const more = episodeUrls(server, 600, 'more');
  const other = server.route('/more/feed.xml', feedRoute(more, { title: 'More' }));
  const last = `${server.origin}/last/0.mp3`;
  const third = server.route('/last/feed.xml', feedRoute([last], { title: 'Last' }));
  remote.change({ add: [other, third] });
  remote.act([...more.map((url) => play(url, 1800, other)), ...urls.map((url) => play(url, 1800))]);
  remote.act([play(last, 1800, third)]);
  pass(120);
  remote.act([play(urls[0]!, 77)]);
  await exchange();
  const sql = 'SELECT count(*) FROM episodes WHERE played_at NOT NULL';
  expect([services.db.column(sql), await stateOf(0)]).toEqual([[1200], 77]);
  remote.state.queries = [];
  expect(await exchange()).toEqual(QUIET);
  expect(remote.state.queries.join()).not.toContain('podcast=');
});

test('gpodder.net: a large backlog does not crowd one second, which would stop the phone', async () => {
  const { remote, services, exchange } = await withPhone('gpodder', { count: 1000 });
  services.db.run("UPDATE episodes SET played_at = '2020-01-01T00:00:00.000Z'");
  await exchange();
  const seconds = Map.groupBy(remote.actions(), timeOf);
  expect([...seconds.values()].map(({ length }) => length)).toEqual([500, 500]);
});

test('gpodder.net: a show that comes back under its main URL stays one show', async () => {
  const { remote, server, feed, urls, syncBoth, titles } = await withPhone('gpodder');
  const main = server.route('/main.xml', feedRoute(urls));
  remote.state.mainUrls.set(feed, main);
  await syncBoth();
  expect(await syncBoth()).toEqual(QUIET);
  expect(await titles()).toEqual(['Tech']);
  remote.change({ remove: [main] });
  expect(await syncBoth()).toMatchObject({ unsubscribed: 1, sent: 0 });
  expect(await syncBoth()).toEqual(QUIET);
});

test('oPodSync: an episode URL that it would refuse holds up no others', async () => {
  const { listen, syncBoth, services, idOf, call } = await withPhone('opodsync');
  services.db.run(
    "UPDATE episodes SET enclosure_url = 'ftp://example.org/a.mp3' WHERE id = ?",
    idOf(0),
  );
  listen(0, 'played');
  listen(1, 'played');
  expect(await syncBoth()).toMatchObject({ sent: 2 });
  expect(await call('gpodder.status', {})).toMatchObject({ waiting: 0 });
});

const OTHER_DEVICE = `
import json, sys
from mygpoclient.api import EpisodeAction, MygPodderClient
origin, since, add, actions = json.loads(sys.argv[1])
client = MygPodderClient('ann', 'sesame', origin)
client.update_device_settings('phone', 'Phone', 'mobile')
got = client.download_episode_actions(since)
client.update_subscriptions('phone', add, [])
client.upload_episode_actions([EpisodeAction.from_dictionary(each) for each in actions])
print(json.dumps({'since': got.since, 'actions': [each.to_dictionary() for each in got.actions],
                  'feeds': client.pull_subscriptions('phone', 0).add}))`;

test.for(['gpodder', 'opodsync'] as const)(
  '%s: mygpoclient as the other device',
  async (service, { skip }) => {
    const reason = pythonSkipReason('mygpoclient');
    skip(reason !== null, reason!);
    const { server, feed, urls, listen, pass, play, exchange, stateOf, titles } =
      await withPhone(service);
    async function python(...input: unknown[]) {
      const args = ['-c', OTHER_DEVICE, JSON.stringify([server.origin, ...input])];
      return JSON.parse((await promisify(execFile)(pythonWith('mygpoclient')!, args)).stdout);
    }
    listen(0, 'played');
    listen(1, 42);
    const commute = play(urls[2]!, 754);
    pass(180);
    const other = server.route('/other.xml', feedRoute([], { title: 'Other' }));
    const { since } = await python(0, [other], []);
    pass(1);
    await exchange();
    pass(1);
    const { actions, feeds } = await python(since, [], [commute]);
    expect(feeds.sort()).toEqual([other, feed]);
    expect(
      actions.map(({ episode, position, total }) => [episode, position, total]).sort(),
    ).toEqual([
      [urls[0], 1800, 1800],
      [urls[1], 42, 1800],
    ]);
    await exchange();
    expect([await stateOf(2), await titles()]).toEqual([754, ['Other', 'Tech']]);
  },
);
