import { text } from 'node:stream/consumers';
import type { FeedServer } from './feed-server.ts';
import { Refusal, SERVICES, stampOf, type Quirks, type ServiceName } from './gpodder-services.ts';

export type GpodderServer = ReturnType<typeof gpodderServer>;

/** gpodder.net, oPodSync or Nextcloud's gpoddersync, for the user `ann`. */
export function gpodderServer(server: FeedServer, name: ServiceName) {
  const quirks: Quirks = { rewrites: [], mainUrls: new Map() };
  const state = Object.assign(quirks, {
    isDown: false,
    losesReplies: false,
    minutesAhead: 0,
    queries: [] as string[],
  });
  const { actions, act, list, change, subscriptions } = SERVICES[name](state);

  const route = (path: string, get, post) =>
    server.route(path, async (request, response) => {
      if (state.isDown) return void request.socket.destroy();
      const { authorization, cookie } = request.headers;
      if (authorization !== `Basic ${btoa('ann:sesame')}` && cookie !== 'sessionid=ann')
        return void response.writeHead(401, { 'www-authenticate': 'Basic realm=""' }).end();
      response.setHeader('set-cookie', 'sessionid=ann; Path=/');
      const query = new URL(request.url!, server.origin).searchParams;
      state.queries.push(query.toString());
      try {
        const isPost = request.method === 'POST';
        const reply = isPost
          ? post(JSON.parse(await text(request)))
          : get(Number(query.get('since')), query.get('podcast'));
        if (reply) reply.timestamp += state.minutesAhead * 60;
        if (isPost && state.losesReplies) request.socket.destroy();
        else response.end(JSON.stringify(reply));
      } catch (error) {
        response.writeHead(error instanceof Refusal ? error.status : 500).end();
      }
    });
  if (name === 'nextcloud') {
    const app = '/index.php/apps/gpoddersync';
    route(`${app}/subscriptions`, subscriptions, null);
    route(`${app}/subscription_change/create`, null, change);
    route(`${app}/episode_action`, list, null);
    route(`${app}/episode_action/create`, null, act);
  } else {
    for (const device of ['desk', 'laptop', 'phone']) {
      route(`/api/2/devices/ann/${device}.json`, null, () => undefined);
      route(`/api/2/subscriptions/ann/${device}.json`, subscriptions, change);
    }
    route('/api/2/episodes/ann.json', list, act);
  }
  const service = name === 'nextcloud' ? name : ('gpodder' as const);
  return {
    state,
    change,
    act,
    list,
    account: {
      service,
      url: server.origin,
      user: 'ann',
      device: 'desk',
      password: 'sesame',
    } as const,
    subscribed: () => subscriptions(0).add,
    actions: () => [...actions],
    /** As a phone reports it, for episode `n` of the test server's show. */
    hear(n: number, position: number, minutesAgo = 0, slug = 'show', total = 1800) {
      const timestamp = stampOf(Date.now() / 1000 - minutesAgo * 60);
      const podcast = `${server.origin}/${slug}/feed.xml`;
      const episode = `${server.origin}/${slug}/${n}.mp3`;
      act([{ podcast, episode, action: 'play', timestamp, started: 0, position, total }]);
    },
  };
}
