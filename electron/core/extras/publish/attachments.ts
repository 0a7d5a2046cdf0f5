import path from 'node:path';
import type { ValidInputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { readLimited } from '../../platform/files/read-limited.ts';
import type { Uses } from '../../platform/services.ts';
import { readChapters } from './chapters.ts';
import { findEpisode, saveEpisode, type StoredEpisode, type StoredShow } from './store.ts';
import { changeAndRemoveUnused, storeFile } from './stored-files.ts';
import { readTranscript } from './transcript.ts';

type Change = (subject: Partial<StoredEpisode>) => Partial<StoredEpisode>;
const MAX_ATTACHMENT_BYTES = 20_000_000;

export async function attach(
  services: Uses<'home' | 'db' | 'events' | 'workers'>,
  show: StoredShow,
  { episodeId, kind, path: file }: ValidInputOf<'publish.attach'>,
): Promise<void> {
  if (episodeId === undefined && kind !== 'art')
    throw new AppError('invalid-input', `Name the episode that the ${kind} file is for.`);
  const title =
    episodeId === undefined ? 'cover' : findEpisode(services, show, episodeId).details.title;
  const bytes = await readLimited(file, MAX_ATTACHMENT_BYTES);
  const name = path.basename(file);
  let change: Change;
  if (kind === 'chapters') {
    const chapters = readChapters(bytes, name);
    change = ({ details }) => ({ details: details && { ...details, chapters } });
  } else if (kind === 'art') {
    const found = await (await import('file-type')).fileTypeFromBuffer(bytes);
    if (found?.ext !== 'jpg' && found?.ext !== 'png')
      throw new AppError(
        'invalid-input',
        `${name} is not a JPEG or PNG image, which directories require.`,
      );
    const art = await storeFile(services, show, bytes, {
      title,
      extension: found.ext,
      type: found.mime,
    });
    change = () => ({ art });
  } else {
    const { text, ...format } = readTranscript(bytes, name);
    const transcript = await storeFile(services, show, Buffer.from(text), { title, ...format });
    change = ({ transcripts = [] }) => ({
      transcripts: [...transcripts.filter((each) => each.type !== format.type), transcript],
    });
  }
  await changeAttachments(services, show, episodeId, change);
}

export function detach(
  services: Uses<'home' | 'db' | 'events'>,
  show: StoredShow,
  { episodeId, name }: ValidInputOf<'publish.detach'>,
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
  change: Change,
): Promise<void> {
  return changeAndRemoveUnused(services, show, (current) => {
    const episode = episodeId === undefined ? null : findEpisode(services, show, episodeId);
    if (episode) saveEpisode(services, show, { ...episode, ...change(episode) });
    else current.art = change({ art: current.art }).art ?? null;
  });
}
