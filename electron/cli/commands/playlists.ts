import path from 'node:path';
import type { Client } from '#shared/contract/client.ts';
import type { Playlist } from '#shared/contract/playlists.ts';
import { AppError } from '#shared/errors.ts';
import { formatDuration, plural } from '#shared/format.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import type { CliCommand } from '../command.ts';
import { table } from '../output.ts';

interface ExportOptions {
  base?: string;
  downloaded?: boolean;
}

export async function findPlaylist({ call }: Client, name: string): Promise<Playlist> {
  const found = (await call('playlists.list', {})).find(
    (each) => each.id === name || collisionKey(each.name) === collisionKey(name.trim()),
  );
  if (!found) throw new AppError('not-found', `No playlist has the id or name "${name}".`);
  return found;
}

export function addPlaylistCommands(program: CliCommand): void {
  const playlist = program.command('playlist').description('list and export playlists');

  playlist
    .command('list')
    .description('list the queue and the playlists')
    .libraryAction(async ({ call }) => {
      const entries = await Promise.all(
        (await call('playlists.list', {})).map(async (each) => ({
          ...each,
          ...(await call('playlists.size', { playlistId: each.id })),
        })),
      );
      const rows = entries.map(({ id, name, rule, count, seconds }) => [
        id,
        rule ? 'by rule' : 'by hand',
        plural(count, 'episode'),
        seconds > 0 ? formatDuration(seconds) : '',
        name,
      ]);
      return { json: entries, lines: table(rows) };
    });

  playlist
    .command('export')
    .description('write a playlist as M3U')
    .argument('<playlist>', 'an id or a name')
    .argument('[file]', 'by default, standard output')
    .option('--base <path>', 'write this in place of the downloads folder')
    .option('--downloaded', 'leave out what is not downloaded')
    .libraryAction(
      async (client, name: string, file: string | undefined, options: ExportOptions) => {
        const found = await findPlaylist(client, name);
        const out = file === undefined ? undefined : path.resolve(file);
        const result = await client.call('playlists.export', {
          playlistId: found.id,
          basePath: options.base,
          downloadedOnly: options.downloaded,
          out,
        });
        const { m3u, files, addresses, leftOut } = result;
        return {
          json: { file: out ?? null, ...result },
          lines: [`Wrote ${plural(files + addresses, 'episode')} to ${out ?? ''}.`],
          document: out === undefined ? m3u : undefined,
          warnings: leftOut > 0 ? [`Left out ${plural(leftOut, 'episode')} with no file.`] : [],
        };
      },
    );
}
