import { messageOf } from '#shared/errors.ts';
import { endsWithin } from '../../platform/jobs/ends-within.ts';
import { startProgram } from '../../platform/jobs/start-program.ts';
import type { Uses } from '../../platform/services.ts';
import { episodeRow } from '../../store/episodes.ts';
import { showRow } from '../../store/shows.ts';

const TIME_LIMIT_MS = 120_000;
const MAX_VALUE_LENGTH = 4000;

/**
 * Runs the user's command, if there is one. Text from feeds goes only into variables, and the
 * file's path is absolute, so neither can pass for an option. A failure undoes nothing.
 */
export async function runFileCommand(
  { config, db, home, log, events }: Uses<'home' | 'db' | 'config' | 'events' | 'log'>,
  event: 'downloaded' | 'deleted',
  episodeId: string,
  file: string,
): Promise<void> {
  const [program, ...words] = config.values.file_command;
  if (program === undefined) return;
  const episode = episodeRow(db, episodeId);
  const show = showRow(db, episode.show_id);
  const facts = {
    EVENT: event,
    FILE: file,
    EPISODE_ID: episodeId,
    TITLE: episode.title,
    PUBLISHED: episode.published_at,
    URL: episode.enclosure_url,
    SHOW: show.title,
    FEED: show.url,
  };
  const env = { ...process.env };
  for (const [name, value] of Object.entries(facts))
    env[`PODFERRY_${name}`] = (value ?? '').replaceAll('\0', '').slice(0, MAX_VALUE_LENGTH);

  try {
    const options = { env, cwd: home.folder, stdio: 'ignore' } as const;
    const { ended, kill } = await startProgram(program, [...words, event, file], options);
    if (!(await endsWithin(ended, TIME_LIMIT_MS))) {
      kill();
      throw new Error('It was stopped after two minutes.');
    }
    const end = await ended;
    if (end instanceof Error) throw new Error(`It could not be started: ${end.message}`);
    if (end !== 0) throw new Error(`It ended with ${end}.`);
  } catch (error) {
    const message = `Your command failed for "${episode.title}". ${messageOf(error)}`;
    log(message);
    events.emit('downloads.commandFailed', { message });
  }
}
