import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { readLimited } from '../../platform/files/read-limited.ts';
import type { Uses } from '../../platform/services.ts';
import { readChapters } from './chapters.ts';
import { findEpisode, saveEpisode, type StoredEpisode, type StoredShow } from './store.ts';
import { storeFile, changeAndRemoveUnused } from './stored-files.ts';
import { readTranscript } from './transcript.ts';

const MAX_ATTACHMENT_BYTES = 20_000_000;

export async function attach(
  services: Uses<'home' | 'db' | 'events' | 'workers'>,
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
  const bytes = await readLimited(file, MAX_ATTACHMENT_BYTES);
  let change: (subject: Partial<StoredEpisode>) => Partial<StoredEpisode>;
  if (kind === 'chapters') {
    const chapters = readChapters(bytes, path.basename(file));
    change = ({ details }) => ({ details: details && { ...details, chapters } });
  } else if (kind === 'art') {
    const found = await (await import('file-type')).fileTypeFromBuffer(bytes);
    if (found?.ext !== 'jpg' && found?.ext !== 'png')
      throw new AppError(
        'invalid-input',
        `${path.basename(file)} is not a JPEG or PNG image, which directories require.`,
      );
    const art = await storeFile(services, show, bytes, {
      title,
      extension: found.ext,
      type: found.mime,
    });
    change = () => ({ art });
  } else {
    const { text, extension, type } = readTranscript(bytes, path.basename(file));
    const transcript = await storeFile(services, show, Buffer.from(text), {
      title,
      extension,
      type,
    });
    change = ({ transcripts = [] }) => ({
      transcripts: [...transcripts.filter((each) => each.type !== type), transcript],
    });
  }
  await changeAttachments(services, show, episodeId, change);
}

export function detach(
  services: Uses<'home' | 'db' | 'events'>,
  show: StoredShow,
  { episodeId, name }: { episodeId?: string; name: string },
): Promise<void> {
  return changeAttachments(services, show, episodeId, ({ art = null, transcripts }) => ({
    art: art?.name === name ? null : art,
    ...(transcripts && { transcripts: transcripts.filter((each) => each.name !== name) }),
  }));
}

function changeAttachments(
  services: Uses<'home' | 'db' | 'events'>,
  show: StoredShow,
  episodeId: string | undefined,
  change: (subject: Partial<StoredEpisode>) => Partial<StoredEpisode>,
): Promise<void> {
  return changeAndRemoveUnused(services, show, (current) => {
    const episode = episodeId === undefined ? null : findEpisode(services, show, episodeId);
    if (episode) saveEpisode(services, show, { ...episode, ...change(episode) });
    else current.art = change({ art: current.art }).art ?? null;
  });
}
