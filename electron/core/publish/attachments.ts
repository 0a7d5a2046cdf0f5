import { randomUUID } from 'node:crypto';
import { rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { MEDIA_TYPES } from '#shared/audio-formats.ts';
import { AppError } from '#shared/errors.ts';
import { foldToAscii, transliterate } from '#shared/naming/ascii.ts';
import { episodeDetailsSchema, type Attachment, type EpisodeDetails } from '#shared/publication.ts';
import { describeIssues } from '#shared/validation.ts';
import { copyFlushed, withStaging } from '../downloads/place-file.ts';
import { readLimited } from '../files/read-limited.ts';
import { writeWhole } from '../files/write-whole.ts';
import { measureFile } from '../library/files.ts';
import { readJsonChapters } from '../media/chapters/json.ts';
import type { Chapter } from '../media/chapters/model.ts';
import type { Services } from '../services.ts';
import { decodeText } from '../text/decode.ts';
import {
  changeShow,
  episodesOf,
  findEpisode,
  saveEpisode,
  showFolder,
  type StoredEpisode,
  type StoredShow,
} from './store.ts';

const MOST_ATTACHMENT_BYTES = 20_000_000;
const STEM_LENGTH = 60;
const TRANSCRIPT_TYPES: [looks: RegExp, extension: string, type: string][] = [
  [/^WEBVTT/, 'vtt', 'text/vtt'],
  [/^\d+\s*\n\d+:\d\d:\d\d[,.]\d+\s*-->/, 'srt', 'application/x-subrip'],
  [/^\{/, 'json', 'application/json'],
  [/^</, 'html', 'text/html'],
];

/** Safe in an address and on any server. The hash gives changed content a new address, past any cache. */
function nameFor(title: string, hash: string, extension: string): string {
  const stem = foldToAscii(transliterate(title))
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, STEM_LENGTH)
    .replace(/^-|-$/g, '');
  return `${stem || 'episode'}-${hash.slice(0, 8)}.${extension}`;
}

/** Copies a file into the show's folder, so that the original is never needed or touched again. */
async function keep(
  services: Services,
  show: StoredShow,
  source: string | Buffer,
  as: { title: string; extension: string; type: string },
): Promise<Attachment> {
  const folder = showFolder(services, show);
  return withStaging(folder, randomUUID(), async (staged) => {
    await (typeof source === 'string' ? copyFlushed(source, staged) : writeWhole(staged, source));
    const { hash, size } = await measureFile(services, staged);
    const name = nameFor(as.title, hash, as.extension);
    await rename(staged, path.join(folder, name));
    return { name, type: as.type, size };
  });
}

function toChapters(chapters: readonly Chapter[]): EpisodeDetails['chapters'] {
  return chapters.map(({ startSeconds, title, url, imageUrl }) => ({
    start: startSeconds,
    title: title ?? '',
    url: url ?? '',
    img: imageUrl ?? '',
  }));
}

export async function addEpisode(
  services: Services,
  show: StoredShow,
  file: string,
  given: Record<string, unknown>,
  signal: AbortSignal,
): Promise<StoredEpisode> {
  const { workers } = services;
  if (!(await stat(file)).isFile()) throw new AppError('not-audio', 'It is not a file.');
  const extension = await workers.run('mediaExtension', { file }, signal);
  const [tags, probe] = await Promise.all([
    workers.run('commonTags', { file }, signal),
    workers.run('probeFile', { file }, signal),
  ]);
  const parsed = episodeDetailsSchema.safeParse({
    title: tags.title ?? path.parse(file).name,
    description: tags.comment,
    number: tags.track,
    publishedAt: new Date(Math.floor(Date.now() / 1000) * 1000).toISOString(),
    chapters: toChapters(probe.chapters),
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  });
  if (!parsed.success) throw new AppError('invalid-input', describeIssues(parsed.error));
  const details = parsed.data;
  const audio = await keep(services, show, file, {
    title: details.title,
    extension,
    type: MEDIA_TYPES.get(extension) ?? 'audio/mpeg',
  });
  const id = randomUUID();
  const seconds = probe.stream?.seconds ?? null;
  const episode = {
    id,
    guid: id,
    inherited: {},
    details,
    audio,
    durationSeconds: seconds && Math.max(Math.round(seconds), 1),
    transcripts: [],
    art: null,
  };
  changeShow(services, show.id, () => saveEpisode(services, show, episode));
  return episode;
}

export async function attach(
  services: Services,
  show: StoredShow,
  {
    episodeId,
    kind,
    path: file,
  }: { episodeId?: string; kind: 'art' | 'transcript' | 'chapters'; path: string },
): Promise<void> {
  if (episodeId === undefined && kind !== 'art')
    throw new AppError('invalid-input', `Name the episode that the ${kind} file is for.`);
  const title =
    episodeId === undefined ? 'cover' : findEpisode(services, show, episodeId).details.title;
  const bytes = await readLimited(file, MOST_ATTACHMENT_BYTES);
  let change: (owner: Partial<StoredEpisode>) => Partial<StoredEpisode>;
  if (kind === 'chapters') {
    const chapters = toChapters(readJsonChapters(bytes));
    change = ({ details }) => ({ details: details && { ...details, chapters } });
  } else if (kind === 'art') {
    const found = await (await import('file-type')).fileTypeFromBuffer(bytes);
    if (found?.ext !== 'jpg' && found?.ext !== 'png')
      throw new AppError(
        'invalid-input',
        `${path.basename(file)} is not a JPEG or PNG image, which directories require.`,
      );
    const art = await keep(services, show, bytes, {
      title,
      extension: found.ext,
      type: found.mime,
    });
    change = () => ({ art });
  } else {
    // Apps expect UTF-8.
    const text = decodeText(bytes).replace(/\r\n?/g, '\n').trimStart();
    if (text === '' || text.includes('\0'))
      throw new AppError('invalid-input', `${path.basename(file)} is empty, or is not text.`);
    const [, extension, type] = TRANSCRIPT_TYPES.find(([looks]) => looks.test(text)) ?? [
      null,
      'txt',
      'text/plain',
    ];
    const transcript = await keep(services, show, Buffer.from(text), { title, extension, type });
    change = ({ transcripts = [] }) => ({
      transcripts: [...transcripts.filter((each) => each.type !== type), transcript],
    });
  }
  await changeAttachments(services, show, episodeId, change);
}

export function detach(
  services: Services,
  show: StoredShow,
  { episodeId, name }: { episodeId?: string; name: string },
): Promise<void> {
  return changeAttachments(services, show, episodeId, ({ art = null, transcripts }) => ({
    art: art?.name === name ? null : art,
    ...(transcripts && { transcripts: transcripts.filter((each) => each.name !== name) }),
  }));
}

export function deleteEpisode(
  services: Services,
  show: StoredShow,
  episodeId: string,
): Promise<void> {
  return releasingFiles(services, show, () => {
    services.db.run(
      'DELETE FROM published_episodes WHERE id = ?',
      findEpisode(services, show, episodeId).id,
    );
  });
}

function changeAttachments(
  services: Services,
  show: StoredShow,
  episodeId: string | undefined,
  change: (owner: Partial<StoredEpisode>) => Partial<StoredEpisode>,
): Promise<void> {
  return releasingFiles(services, show, (current) => {
    const episode = episodeId === undefined ? null : findEpisode(services, show, episodeId);
    if (episode) saveEpisode(services, show, { ...episode, ...change(episode) });
    else current.art = change({ art: current.art }).art ?? null;
  });
}

/** Removes our copies of the files that a change leaves unused. */
async function releasingFiles(
  services: Services,
  show: StoredShow,
  change: (current: StoredShow) => void,
): Promise<void> {
  const used = (current: StoredShow): string[] =>
    [
      current.art,
      ...episodesOf(services, current).flatMap(({ audio, art, transcripts }) => [
        audio,
        art,
        ...transcripts,
      ]),
    ].flatMap((each) => each?.name ?? []);
  const unused = changeShow(services, show.id, (current) => {
    const before = used(current);
    change(current);
    const after = new Set(used(current));
    return before.filter((name) => !after.has(name));
  });
  for (const name of unused) await rm(path.join(showFolder(services, show), name), { force: true });
}
