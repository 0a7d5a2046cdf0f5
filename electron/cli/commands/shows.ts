import type { Command } from 'commander';
import type { FeedFailure, Show } from '#shared/contract/library.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { showIdOf, withLibrary } from '../command.ts';
import { table, type Outcome } from '../output.ts';

export function addShowCommands(program: Command): void {
  program
    .command('add')
    .description('subscribe to feeds; downloads nothing')
    .argument('<url...>')
    .action((urls: string[], _options, command: Command) =>
      withLibrary(command, async ({ call }) => {
        const { shows, errors } = await call('shows.subscribe', { urls });
        if (shows.length === 0 && errors[0]) {
          throw new AppError(errors[0].code, errors.map(describeFailure).join(' '));
        }
        return { ...listing(shows), errors: errors.map(describeFailure) };
      }),
    );

  program
    .command('remove')
    .description('unsubscribe; keeps the files unless told')
    .argument('<show>', 'an id, a feed address or a title')
    .option('--delete-files', 'also delete its downloaded episodes')
    .action((name: string, { deleteFiles }: { deleteFiles?: boolean }, command: Command) =>
      withLibrary(command, async ({ call }) => {
        const { id, title } = await call('shows.find', { name });
        const { deletedFiles } = await call('shows.unsubscribe', { showId: id, deleteFiles });
        const files = deleteFiles ? `Deleted ${plural(deletedFiles, 'file')}.` : 'Its files stay.';
        return {
          json: { id, title, deletedFiles },
          lines: [`Unsubscribed from ${title}. ${files}`],
        };
      }),
    );

  program
    .command('list')
    .description('list subscriptions')
    .action((_options, command: Command) =>
      withLibrary(command, async ({ call }) =>
        listing((await call('shows.list', {})).filter((show) => show.url !== null)),
      ),
    );

  program
    .command('refresh')
    .description('fetch feeds now; downloads nothing')
    .argument('[show]')
    .action((name: string | undefined, _options, command: Command) =>
      withLibrary(command, async (client) => {
        const result = await client.call('shows.refresh', { showId: await showIdOf(client, name) });
        return {
          json: result,
          lines: [`${plural(result.newEpisodes, 'new episode')}.`],
          errors: result.errors.map(describeFailure),
        };
      }),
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
    json: shows.map(({ id, title, url, episodeCount, error }) => ({
      id,
      title,
      url,
      episodeCount,
      error,
    })),
    lines: shows.length > 0 ? table(rows) : ['No subscriptions yet. Try "podferry add <url>".'],
  };
}

function describeFailure({ url, message }: FeedFailure): string {
  return `${url}: ${message}`;
}
