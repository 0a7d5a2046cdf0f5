import type { FeedFailure, Show } from '#shared/contract/library.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { pick } from '../../core/platform/pick.ts';
import { showIdOf, type CliCommand } from '../command.ts';
import { table, type Outcome } from '../output.ts';
import { addHeader } from './show/feed.ts';
import { addShowRepeatsCommand } from './show/repeats.ts';
import { addShowSetCommand } from './show/set.ts';

type RefreshOptions = { older?: boolean };

export function addShowCommands(program: CliCommand): void {
  program
    .command('add')
    .description('subscribe to feeds; downloads nothing')
    .argument(
      '<url...>',
      'a feed, a web page or an Apple Podcasts link; a private feed may hold a user name and password',
    )
    .option(
      '--header <name: value>',
      'send this header to the feed and its files; repeatable',
      addHeader,
    )
    .libraryAction(
      async ({ call }, urls: string[], { header }: { header?: Record<string, string> }) => {
        const { shows, errors } = await call('discovery.subscribe', {
          urls,
          login: header && { headers: header },
        });
        if (shows.length === 0 && errors[0]) {
          throw new AppError(errors[0].code, errors.map(describeFailure).join(' '));
        }
        return { ...listing(shows), errors: errors.map(describeFailure) };
      },
    );

  program
    .command('find')
    .description('search Apple Podcasts and Podcast Index for shows')
    .argument('<words...>')
    .libraryAction(async ({ call }, words: string[]) => {
      const { shows, notices } = await call('discovery.search', { words: words.join(' ') });
      const rows = shows.map(({ title, author, url, showId }) => [
        title,
        author ?? '',
        url ?? '(no public feed)',
        showId === null ? '' : 'subscribed',
      ]);
      return {
        json: shows.map((show) =>
          pick(show, [
            'title',
            'author',
            'url',
            'episodeCount',
            'latestAt',
            'showId',
            'directories',
          ]),
        ),
        lines: shows.length > 0 ? table(rows) : ['No shows found.'],
        warnings: notices,
      };
    });

  program
    .command('remove')
    .description('unsubscribe; keeps the files unless told')
    .argument('<show>', 'an id, a feed URL or a title')
    .option('--delete-files', 'also delete its downloaded episodes')
    .libraryAction(async ({ call }, name: string, { deleteFiles }: { deleteFiles?: boolean }) => {
      const { id, title } = await call('shows.find', { name });
      const { deletedFiles } = await call('shows.unsubscribe', { showId: id, deleteFiles });
      const files = deleteFiles ? `Deleted ${plural(deletedFiles, 'file')}.` : 'Its files stay.';
      return {
        json: { id, title, deletedFiles },
        lines: [`Unsubscribed from ${title}. ${files}`],
      };
    });

  program
    .command('list')
    .description('list subscriptions')
    .libraryAction(async ({ call }) =>
      listing((await call('shows.list', {})).filter((show) => show.url !== null)),
    );

  const group = program.command('show').description("see and change a show's settings");
  addShowSetCommand(group);
  addShowRepeatsCommand(group);

  program
    .command('refresh')
    .description('fetch feeds now; downloads nothing')
    .argument('[show]')
    .option('--older', "also load the older pages of the show's feed")
    .libraryAction(
      async (client, name: string | undefined, { older }: RefreshOptions, command: CliCommand) => {
        if (older && name === undefined) command.error('error: --older needs a show');
        const showId = await showIdOf(client, name);
        const result = await client.call('shows.refresh', { showId });
        if (older && showId !== undefined) {
          result.newEpisodes += (await client.call('shows.loadOlder', { showId })).newEpisodes;
        }
        return {
          json: result,
          lines: [`${plural(result.newEpisodes, 'new episode')}.`],
          errors: result.errors.map(describeFailure),
        };
      },
    );
}

function listing(shows: readonly Show[]): Outcome {
  const rows = shows.map((show) => [
    show.title,
    plural(show.episodeCount, 'episode'),
    show.url ?? '',
    show.error ?? '',
  ]);
  return {
    json: shows.map((show) =>
      pick(show, ['id', 'title', 'url', 'episodeCount', 'error', 'tags', 'paused', 'ended']),
    ),
    lines: shows.length > 0 ? table(rows) : ['No subscriptions yet. Try "podferry add <url>".'],
  };
}

function describeFailure({ url, message }: FeedFailure): string {
  return `${url}: ${message}`;
}
