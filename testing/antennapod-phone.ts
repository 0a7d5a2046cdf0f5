import type { GpodderServer } from './gpodder-server.ts';
import { stampOf, timeOf, type Action } from './gpodder-services.ts';

/** Syncs as AntennaPod's `SyncService` does. `lengths` has what the phone measured, by episode URL. */
export function antennaPodPhone(
  remote: GpodderServer,
  podcast: string,
  lengths: Record<string, number>,
) {
  const episodes = Object.entries(lengths).map(([url, total]) => ({
    url,
    total,
    played: false,
    position: 0,
  }));
  let queue: Action[] = [];
  let since = 0;
  const play = (episode: string, started: number, position: number, total: number): Action => {
    const timestamp = stampOf(Date.now() / 1000);
    return {
      podcast,
      episode,
      action: 'play',
      device: 'phone',
      timestamp,
      started,
      position,
      total,
    };
  };

  function receive(action: Action) {
    const episode = episodes.find(({ url }) => url === action.episode);
    if (!episode || action.action.toLowerCase() !== 'play') return;
    if (queue.some((own) => own.episode === episode.url && timeOf(own) > timeOf(action))) return;
    const isWhole = (action.started ?? -1) >= 0 && action.position! > 0 && action.total! > 0;
    episode.position = isWhole ? action.position! : -1;
    if (episode.total > 0 && episode.position >= episode.total - 30)
      Object.assign(episode, { played: true, position: 0 });
  }

  return {
    episodes,
    listen(index: number, position: number, started = 0) {
      const episode = episodes[index]!;
      const played = position >= episode.total;
      Object.assign(episode, { played, position: played ? 0 : position });
      queue.push(play(episode.url, started, position, episode.total));
    },
    /** Asks with no overlap, and uploads its queue even where the server's action has won. */
    sync() {
      const { actions, timestamp } = remote.list(since);
      const inOrder = actions.toSorted((a, b) => timeOf(a) - timeOf(b));
      new Map(inOrder.map((action) => [action.episode, action])).forEach(receive);
      if (since === 0)
        for (const { url, total, played } of episodes)
          if (played) queue.push(play(url, total, total, total));
      since = queue.length > 0 ? remote.act(queue).timestamp : timestamp;
      queue = [];
    },
  };
}
