import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { filesIn } from '#testing/folders.ts';
import { stoppedClock } from '#testing/gpodder-library.ts';
import { gpodderServer } from '#testing/gpodder-server.ts';
import { diffOf, stockedLibrary, TECH_SHOW } from '#testing/stocked-library.ts';

/** Episodes of 104.5 seconds each, whatever the feed says. */
const LONGER = {
  ...TECH_SHOW,
  episodes: TECH_SHOW.episodes.map((each) => ({ ...each, audio: mp3(each.title, 4000) })),
};

describe.each(['gpodder', 'nextcloud'] as const)('%s', (service) => {
  async function connected(show = TECH_SHOW) {
    const library = await stockedLibrary({ show });
    const { call, episode, server } = library;
    const remote = gpodderServer(server, service);
    await call('gpodder.connect', remote.account);
    return {
      ...library,
      remote,
      feed: `${server.origin}/show/feed.xml`,
      exchange: () => call('gpodder.sync', {}),
      titles: async () => (await call('shows.list', {})).map(({ title }) => title),
      stateOf: (title: string) => call('episodes.get', { episodeId: episode(title).id }),
    };
  }

  test('subscriptions are merged at first, and then follow both sides', async () => {
    const pass = stoppedClock();
    const { remote, server, feed, exchange, titles, call, home } = await connected();
    const other = server.publish({ title: 'Other', slug: 'other', episodes: [{ title: 'A' }] });
    remote.change({ add: [other], remove: [feed] });
    pass(1);
    expect(await exchange()).toMatchObject({ subscribed: 1, unsubscribed: 0, sent: 1 });
    expect(remote.subscribed().sort()).toEqual([other, feed]);

    pass(1);
    remote.change({ remove: [feed] });
    await call('shows.unsubscribe', { showId: (await call('shows.find', { name: 'Other' })).id });
    await exchange();
    expect(await exchange()).toMatchObject({ subscribed: 0, sent: 0 });
    expect([await titles(), remote.subscribed()]).toEqual([[], []]);
    expect(filesIn(path.join(home, 'downloads'))).toHaveLength(3);
  });

  test('what was heard on the phone leaves the player, and is not sent back', async () => {
    const { remote, exchange, sync, stateOf } = await connected();
    await sync();
    await exchange();
    remote.hear(2, 100, 300);
    remote.hear(2, 754, 120);
    remote.hear(1, 1790, 60);
    expect(await exchange()).toMatchObject({ episodesUpdated: 2, sent: 0 });
    expect(await stateOf('Go')).toMatchObject({ played: false, positionSeconds: 754 });
    expect(diffOf(await sync())).toEqual(['remove Podcasts/Tech/Hello.mp3']);
    expect(await exchange()).toMatchObject({ episodesUpdated: 0, sent: 0 });
  });

  test('changes made offline, by any writer, are sent later and beat older ones', async () => {
    const { remote, exchange, markPlayed, services, call, stateOf } = await connected(LONGER);
    await exchange();
    remote.hear(1, 60, 30);
    remote.state.isDown = true;
    await markPlayed('Hello');
    // As in a library from before downloads were measured.
    services.db.run('DELETE FROM audio_lengths');
    services.db.run('UPDATE episodes SET duration_seconds = 1800, is_measured = 0');
    services.db.run("UPDATE episodes SET position_seconds = 42.5 WHERE title = 'Go'");
    await expect(exchange()).rejects.toMatchObject({ code: 'network' });
    expect(await call('gpodder.status', {})).toMatchObject({
      waiting: 2,
      error: expect.any(String),
    });

    remote.state.isDown = false;
    await exchange();
    const sent = remote
      .actions()
      .map((each) => [path.basename(each.episode), each.position, each.total]);
    expect(sent.slice(-2).sort()).toEqual([
      ['1.mp3', 105, 105],
      ['2.mp3', 42, 105],
    ]);
    expect(await stateOf('Hello')).toMatchObject({ played: true });
    expect(await call('gpodder.status', {})).toMatchObject({ waiting: 0, error: null });
  });

  test("a phone that played far past its header's length has not finished", async () => {
    const { remote, exchange, stateOf } = await connected(LONGER);
    remote.hear(1, 60, 5, 'show', 30);
    await exchange();
    expect(await stateOf('Hello')).toMatchObject({ played: false, positionSeconds: 60 });
  });

  test('unplayed is sent too, also after a phone whose clock runs ahead', async () => {
    const { remote, exchange, call, episode, stateOf } = await connected();
    // gpodder.net would hold the action back until its time.
    remote.hear(1, 1800, service === 'gpodder' ? 1 : -60);
    expect(await exchange()).toMatchObject({ episodesUpdated: 1 });
    await call('episodes.mark', { episodeIds: [episode('Hello').id], played: false });
    await exchange();
    expect(await stateOf('Hello')).toMatchObject({ played: false });
    expect(remote.actions().at(-1)).toMatchObject(
      service === 'nextcloud' ? { position: 0 } : { action: 'new' },
    );
  });

  test('a feed that is down and an episode not yet seen are caught up with', async () => {
    const { remote, server, exchange, call, titles } = await connected();
    remote.change({ add: [`${server.origin}/late/feed.xml`] });
    remote.hear(4, 1800);
    expect((await exchange()).warnings).toEqual([expect.stringContaining('404')]);
    server.publish({ title: 'Late', slug: 'late', episodes: [] });
    server.publish({ ...TECH_SHOW, episodes: [...TECH_SHOW.episodes, { title: 'Zig' }] });
    await call('shows.refresh', {});
    expect(await exchange()).toMatchObject({ episodesUpdated: 1, warnings: [] });
    expect(await titles()).toEqual(['Late', 'Tech']);
  });

  test('a wrong password saves nothing; the password stays out of config.json, and private feeds are not sent', async () => {
    const { remote, call, home, exchange, episode, services } = await connected();
    await expect(call('gpodder.connect', { ...remote.account, password: 'no' })).rejects.toThrow(
      '401',
    );
    const login = { username: 'me', password: 'mine' };
    await call('shows.configure', { showId: episode('Go').podcastId, login });
    await exchange();
    expect(remote.subscribed()).toEqual([]);
    expect(readFileSync(path.join(home, 'config.json'), 'utf8')).not.toContain('sesame');
    await call('gpodder.disconnect', {});
    expect(services.secrets.has('gpodder')).toBe(false);
    await expect(exchange()).rejects.toThrow('no sync account');
  });

  if (service !== 'gpodder') return;
  test('a URL that the server rewrote is used', async () => {
    const { remote, feed, exchange, markPlayed } = await connected();
    remote.state.rewrites = [[feed, `${feed}?clean`]];
    await markPlayed('Go');
    await exchange();
    expect(await exchange()).toMatchObject({ subscribed: 0, sent: 0 });
    expect(remote.actions()).toMatchObject([{ podcast: `${feed}?clean`, device: 'desk' }]);
  });
});
