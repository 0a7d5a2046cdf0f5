import { text } from 'node:stream/consumers';
import type { FeedServer } from './feed-server.ts';

/** gpodder.net or Nextcloud's gpoddersync, with each one's quirks, for the user `ann`. */
export function gpodderServer(server: FeedServer, service: 'gpodder' | 'nextcloud') {
  const isCloud = service === 'nextcloud';
  let clock = Math.floor(Date.now() / 1000);
  const subscriptions = new Map<string, { on: boolean; at: number }>();
  const actions: { at: number; action }[] = [];
  const state = { isDown: false, rewrites: [] as [string, string][] };

  function change({ add = [] as string[], remove = [] as string[] }) {
    const rewrites = new Map(state.rewrites);
    for (const url of add)
      if (rewrites.get(url) !== '')
        subscriptions.set(rewrites.get(url) ?? url, { on: true, at: ++clock });
    for (const url of remove) subscriptions.set(url, { on: false, at: ++clock });
    return { timestamp: clock, ...(!isCloud && { update_urls: state.rewrites }) };
  }
  function act(list) {
    for (const action of list) {
      const at = Date.parse(`${action.timestamp}Z`) / 1000;
      const unknown = { started: -1, position: -1, total: -1 };
      if (!isCloud) actions.push({ at: ++clock, action });
      else if (action.action === 'play')
        actions.push({ at, action: { ...unknown, ...action, action: 'PLAY' } });
    }
    return { timestamp: clock };
  }
  function listSubscriptions(since: number) {
    const those = (on: boolean) =>
      [...subscriptions].flatMap(([url, each]) => (each.on === on && each.at > since ? url : []));
    return { add: those(true), remove: those(false), timestamp: clock };
  }
  function listActions(since: number) {
    const page = actions.filter(({ at }) => at > since).slice(0, isCloud ? Infinity : 2);
    const timestamp = (!isCloud && page.at(-1)?.at) || clock;
    return { actions: page.map(({ action }) => action), timestamp };
  }

  const route = (path: string, get, post) =>
    server.route(path, async (request, response) => {
      if (state.isDown) return void request.socket.destroy();
      if (request.headers.authorization !== `Basic ${btoa('ann:sesame')}`)
        return void response.writeHead(401).end();
      const since = Number(new URL(request.url!, server.origin).searchParams.get('since'));
      const reply = request.method === 'POST' ? post(JSON.parse(await text(request))) : get(since);
      response.end(JSON.stringify(reply));
    });
  if (isCloud) {
    const app = '/index.php/apps/gpoddersync';
    route(`${app}/subscriptions`, listSubscriptions, null);
    route(`${app}/subscription_change/create`, null, change);
    route(`${app}/episode_action`, listActions, null);
    route(`${app}/episode_action/create`, null, act);
  } else {
    route('/api/2/devices/ann/desk.json', null, () => undefined);
    route('/api/2/subscriptions/ann/desk.json', listSubscriptions, change);
    route('/api/2/episodes/ann.json', listActions, act);
  }
  return {
    state,
    change,
    account: { service, url: server.origin, user: 'ann', device: 'desk', password: 'sesame' },
    subscribed: () => listSubscriptions(0).add,
    actions: () => actions.map(({ action }) => action),
    /** As a phone reports it, for episode `n` of the test server's show. */
    hear(n: number, position: number, minutesAgo = 0, slug = 'show', total = 1800) {
      const timestamp = new Date(Date.now() - minutesAgo * 60_000).toISOString().slice(0, 19);
      const podcast = `${server.origin}/${slug}/feed.xml`;
      const episode = `${server.origin}/${slug}/${n}.mp3`;
      act([{ podcast, episode, action: 'play', timestamp, started: 0, position, total }]);
    },
  };
}
