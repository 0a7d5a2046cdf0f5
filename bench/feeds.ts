import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { medians, secondsOf, type Suite } from './figure.ts';
import { withHosts } from './hosts.ts';
import { check, podferry, run } from './programs.ts';

const [SHOWS, EPISODES] = [100, 200];

function countRows(file: string, table: 'episode' | 'episodes'): unknown {
  const sqlite = new Sqlite(file, { fileMustExist: true });
  const count = sqlite.prepare(`SELECT count(*) FROM ${table}`).pluck().get();
  sqlite.close();
  return count;
}

export const feeds: Suite = ({ folder, runs }) =>
  withHosts({ episodes: EPISODES, delayMs: 100 }, async ({ writeOpml }) => {
    const opml = path.join(folder, 'shows.opml');
    const megabytes = Math.round(writeOpml(opml, SHOWS) / 1e6);
    const seconds = await medians(runs, async (round) => {
      const [home, theirs] = [
        path.join(folder, `home${round}`),
        path.join(folder, `gpodder${round}`),
      ];
      const gpo = (...words: string[]): Promise<unknown> =>
        run('gpo', words, {
          GPODDER_HOME: theirs,
          GPODDER_DOWNLOAD_DIR: path.join(theirs, 'Downloads'),
        });
      const times = {
        import: await secondsOf(() => podferry(home, 'import', opml)),
        refresh: await secondsOf(() => podferry(home, 'refresh')),
        gpoImport: await secondsOf(() => gpo('import', opml)),
        gpoUpdate: await secondsOf(() => gpo('update')),
      };
      check(
        "Podferry's episodes",
        countRows(path.join(home, 'library.db'), 'episodes'),
        SHOWS * EPISODES,
      );
      check(
        "gPodder's episodes",
        countRows(path.join(theirs, 'Database'), 'episode'),
        SHOWS * EPISODES,
      );
      return times;
    });
    return [
      {
        name: `Import ${SHOWS} feeds (${megabytes} MB)`,
        value: seconds.import,
        unit: 's',
        beside: { name: 'gpo import', value: seconds.gpoImport },
        target: { timesFaster: 10 },
      },
      {
        name: 'Refresh them, unchanged',
        value: seconds.refresh,
        unit: 's',
        beside: { name: 'gpo update', value: seconds.gpoUpdate },
        target: { timesFaster: 15 },
      },
    ];
  });
