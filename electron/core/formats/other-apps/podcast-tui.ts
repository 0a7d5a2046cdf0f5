import { readdir } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { createItem } from '#shared/feed/empty.ts';
import { ifPresent, toFailure } from '../../platform/failure.ts';
import { readLimited } from '../../platform/files/read-limited.ts';
import { parseDate } from '../../platform/text/dates.ts';
import { decodeSettings } from '../../platform/text/code-pages.ts';
import { parseEditedJson } from '../../platform/text/json.ts';
import { amount, count, flag, isFile, text } from './fields.ts';
import type { ImportedEpisode, ImportedLibrary, ImportedShow } from './model.ts';

const MAX_JSON_BYTES = 20_000_000;

const configSchema = z.object({
  storage: z.object({ data_directory: text }).catch({ data_directory: null }),
  device_profiles: z.array(z.unknown()).catch([]),
  active_device_profile: text,
});
const podcastSchema = z.object({
  url: z.string(),
  id: text,
  title: text,
  description: text,
  author: text,
  image_url: text,
  tags: z.array(z.string()).catch([]),
});
const episodeSchema = z.object({
  audio_url: z.string(),
  guid: text,
  title: text,
  description: text,
  link: text,
  image_url: text,
  published: text,
  duration: amount,
  file_size: count,
  mime_type: text,
  season: count,
  status: text,
  local_path: text,
  last_played_position: amount,
  favorited: flag,
});

/** Podcast TUI's settings and data are in one folder on macOS, and in two elsewhere. */
function candidateFolders(folder: string): string[] {
  const [config, data] = [
    path.join('.config', 'podcast-tui'),
    path.join('.local', 'share', 'podcast-tui'),
  ];
  const pairs: [string, string][] = [
    [config, data],
    [data, config],
    [`${path.sep}config`, `${path.sep}data`],
    [`${path.sep}data`, `${path.sep}config`],
  ];
  const siblings = pairs.flatMap(([own, other]) =>
    folder.endsWith(own) ? folder.slice(0, -own.length) + other : [],
  );
  return [folder, path.join(folder, 'config'), path.join(folder, 'data'), ...siblings];
}

/** Null if the folder holds nothing of Podcast TUI's. */
export async function readPodcastTui(
  folder: string,
  configFile?: string,
): Promise<ImportedLibrary | null> {
  const warnings: string[] = [];
  const attempt = <Value>(work: Promise<Value>): Promise<Value | null> =>
    work.catch((error: unknown) => (warnings.push(toFailure(error).message), null));
  const places = candidateFolders(folder);
  const settingsFile =
    configFile ?? places.map((place) => path.join(place, 'config.json')).find(isFile);
  const reading =
    settingsFile === undefined ? Promise.resolve(null) : readJson(settingsFile, configSchema);
  const config = await (configFile === undefined ? attempt(reading) : reading);
  const chosen = config?.storage.data_directory;

  let shows: ImportedShow[] | null = null;
  for (const data of [...(chosen ? [expand(chosen, folder)] : []), ...places]) {
    const files = await jsonFilesIn(path.join(data, 'podcasts'));
    if (files === null || shows?.length) continue;
    shows = [];
    for (const file of files) {
      const podcast = await attempt(readJson(file, podcastSchema));
      if (!podcast) continue;
      const episodes: ImportedEpisode[] = [];
      for (const each of (await jsonFilesIn(path.join(data, 'episodes', path.parse(file).name))) ??
        []) {
        const episode = await attempt(readJson(each, episodeSchema));
        if (episode) episodes.push(toEpisode(episode, data));
      }
      const { url, title, tags, description, author, image_url: imageUrl } = podcast;
      const details = {
        description,
        imageUrl,
        author: author === null ? null : { name: author, email: null, url: null },
      };
      shows.push({ url, title, tags, details, episodes });
    }
  }
  if (shows === null && !config?.device_profiles.length) return null;
  return {
    kind: 'Podcast TUI',
    shows: shows ?? [],
    profiles: config?.device_profiles ?? [],
    activeProfile: config?.active_device_profile ?? null,
    warnings,
  };
}

function toEpisode(row: z.infer<typeof episodeSchema>, data: string): ImportedEpisode {
  const played = row.status === 'Played';
  // The status Played overwrites Downloaded, so only the disk tells whether there is a file.
  const file = row.local_path === null ? null : expand(row.local_path, data);
  return {
    item: createItem({
      guid: row.guid,
      title: row.title,
      link: row.link,
      description: row.description,
      imageUrl: row.image_url,
      publishedAt: parseDate(row.published ?? ''),
      durationSeconds: row.duration,
      season: row.season,
      enclosures:
        row.audio_url === ''
          ? []
          : [{ url: row.audio_url, type: row.mime_type, length: row.file_size }],
    }),
    played,
    playedAt: null,
    positionSeconds: played ? null : row.last_played_position,
    favourite: row.favorited,
    deleted: false,
    file: file !== null && isFile(file) ? file : null,
  };
}

function expand(written: string, base: string): string {
  return path.resolve(
    base,
    written.replace(/^~(?=$|[\\/])/, () => os.homedir()),
  );
}

async function jsonFilesIn(folder: string): Promise<string[] | null> {
  const names = await ifPresent(readdir(folder));
  return (
    names &&
    names
      .filter((name) => /^[^.].*\.json$/i.test(name))
      .sort()
      .map((name) => path.join(folder, name))
  );
}

async function readJson<Value>(file: string, schema: z.ZodType<Value>): Promise<Value> {
  const bytes = await readLimited(file, MAX_JSON_BYTES);
  const { text: json } = decodeSettings(bytes, { subject: file, code: 'invalid-input' });
  const { data } = schema.safeParse(parseEditedJson(json, file, 'invalid-input'));
  if (data !== undefined) return data;
  throw new AppError('invalid-input', `${file} is not in Podcast TUI's format.`);
}
