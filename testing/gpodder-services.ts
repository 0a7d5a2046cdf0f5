/** What each sync server stores and returns. All of them file an action under its own time. */

export interface Action {
  podcast: string;
  episode: string;
  action: string;
  timestamp?: string;
  guid?: string | null;
  device?: string;
  started?: number | null;
  position?: number | null;
  total?: number | null;
}

export class Refusal extends Error {
  readonly status: number;
  constructor(status: number) {
    super(`Refused with ${status}`);
    this.status = status;
  }
}

const now = () => Math.floor(Date.now() / 1000);
export const stampOf = (seconds: number) => new Date(seconds * 1000).toISOString().slice(0, 19);
export const timeOf = ({ timestamp }: Action) =>
  timestamp ? Date.parse(`${timestamp.replace(/Z$/, '')}Z`) / 1000 : now();

/** As Python's `quote`. */
const quote = (text: string, safe: string) =>
  Array.from(Buffer.from(text), (byte) => {
    const char = String.fromCharCode(byte);
    const isKept = byte < 128 && (/[\w.~-]/.test(char) || safe.includes(char));
    return isKept ? char : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  }).join('');

/** After `normalize_feed_url`, which escapes a query again each time. */
function normalise(url: string) {
  const [, scheme, host, path, query] = /^(https?|ftp):\/\/([^/?]*)([^?]*)\??(.*)/i.exec(url) ?? [];
  if (!scheme) return '';
  const origin = `${scheme}://${host!.split('@').at(-1)}`.toLowerCase();
  const escaped = quote(query!, ':&= ').replaceAll(' ', '+');
  return origin + (quote(path!, '/%') || '/') + (escaped && `?${escaped}`);
}

export interface Quirks {
  /** URLs that gpodder.net reports as rewritten, besides those that it escapes. Empty means refused. */
  rewrites: [string, string][];
  /** The main URL of a podcast that gpodder.net knows by several. */
  mainUrls: Map<string, string>;
}

/** gpodder.net, with every device linked, and no episode's guid known to its crawler. */
function mygpo(quirks: Quirks) {
  const history: { url: string; step: number; at: number }[] = [];
  const actions: Action[] = [];
  const stored = new Set<string>();
  const podcasts = new Set<string>();
  const clean = (url: string) => new Map(quirks.rewrites).get(url) ?? normalise(url);
  const main = (url: string) => quirks.mainUrls.get(url) ?? url;
  const reply = (urls: string[]) => ({
    timestamp: now(),
    update_urls: urls.map((url) => [url, clean(url)]).filter(([from, to]) => from !== to),
  });
  const balance = (url: string, since: number) =>
    history.reduce((sum, each) => sum + (each.url === url && each.at >= since ? each.step : 0), 0);
  return {
    actions,
    change({ add = [] as string[], remove = [] as string[] }) {
      if (add.some((url) => remove.includes(url))) throw new Refusal(400);
      for (const url of add.map(clean).filter(Boolean).map(main)) {
        podcasts.add(url);
        if (balance(url, 0) === 0) history.push({ url, step: 1, at: now() });
      }
      for (const url of remove.map(clean).map(main))
        if (balance(url, 0) > 0) history.push({ url, step: -1, at: now() });
      return reply([...add, ...remove]);
    },
    subscriptions(since: number) {
      const those = (sign: number) => [...podcasts].filter((url) => balance(url, since) === sign);
      return { add: those(1), remove: those(-1), timestamp: now() };
    },
    act(list: Action[]) {
      for (const given of list) {
        const { action, device, started = null, position = null, total = null } = given;
        const [podcast, episode] = [clean(given.podcast), clean(given.episode)];
        // A repeat is dropped without a word, whatever its time. So is an invalid action.
        const key = JSON.stringify([main(podcast), episode, device, action, started, position]);
        if (!podcast || !episode || stored.has(key) || (started === null) !== (total === null))
          continue;
        stored.add(key);
        podcasts.add(main(podcast));
        const timestamp = stampOf(timeOf(given));
        const numbers = action === 'play' && { started, position, total };
        actions.push({ podcast, episode, guid: null, device, action, timestamp, ...numbers });
      }
      return reply(list.flatMap(({ podcast, episode }) => [podcast, episode]));
    },
    list(since: number, podcast: string | null = null) {
      if (podcast !== null && !podcasts.has(main(podcast))) throw new Refusal(404);
      const page = actions
        .filter((each) => timeOf(each) >= since && timeOf(each) <= now())
        .filter((each) => podcast === null || main(each.podcast) === main(podcast))
        .sort((a, b) => timeOf(a) - timeOf(b))
        .slice(0, 1000);
      return { actions: page, timestamp: page.length > 0 ? timeOf(page.at(-1)!) : now() };
    },
  };
}

/** One row for each feed, as oPodSync and Nextcloud keep them. */
function feedTable(isAfter: (at: number, since: number) => boolean) {
  const rows = new Map<string, { on: boolean; at: number }>();
  return {
    rows,
    change({ add = [] as string[], remove = [] as string[] }) {
      for (const url of [...add, ...remove])
        rows.set(url, { on: !remove.includes(url), at: now() });
      return { timestamp: now() };
    },
    subscriptions(since: number) {
      const those = (on: boolean) =>
        [...rows].flatMap(([url, row]) => (row.on === on && isAfter(row.at, since) ? url : []));
      return { add: those(true), remove: those(false), timestamp: now() };
    },
  };
}

function opodsync() {
  const feeds = feedTable((at, since) => at >= since);
  const actions: Action[] = [];
  return {
    actions,
    subscriptions: feeds.subscriptions,
    change: (changes: object) => ({ ...feeds.change(changes), update_urls: [] }),
    act(list: Action[]) {
      if (list.some(({ episode }) => !/^https?:\/\/[^/]+/.test(episode))) throw new Refusal(400);
      for (const action of list) {
        if (!feeds.rows.has(action.podcast)) feeds.change({ add: [action.podcast] });
        actions.push({ ...action, timestamp: `${stampOf(timeOf(action))}Z` });
      }
      return { timestamp: now(), update_urls: [] };
    },
    list: (since: number) => ({
      actions: actions.filter((each) => timeOf(each) >= since),
      timestamp: now(),
    }),
  };
}

function nextcloud() {
  const { change, subscriptions } = feedTable((at, since) => at > since);
  const actions: Action[] = [];
  return {
    actions,
    change,
    subscriptions,
    act(list: Action[]) {
      for (const given of list) {
        if (given.action !== 'play') continue;
        // An episode has one row, which the last upload replaces even with an older action.
        const index = actions.findIndex(
          ({ guid, episode }) => (guid && guid === given.guid) || episode === given.episode,
        );
        const guid = given.guid ?? actions[index]?.guid ?? null;
        if (index >= 0) actions.splice(index, 1);
        actions.push({
          started: -1,
          position: -1,
          total: -1,
          ...given,
          guid,
          device: undefined,
          action: 'PLAY',
        });
      }
      return { timestamp: now() };
    },
    list: (since: number) => ({
      actions: actions.filter((each) => timeOf(each) > since),
      timestamp: now(),
    }),
  };
}

export const SERVICES = { gpodder: mygpo, opodsync, nextcloud };
export type ServiceName = keyof typeof SERVICES;
