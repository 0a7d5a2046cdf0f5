import type { SoundRef } from '#shared/contract/extras/waveform.ts';
import { AppError } from '#shared/errors.ts';
import type { Uses } from '../../../platform/services.ts';
import { fileOf } from '../../../store/files.ts';
import { soundFile } from '../cards/sounds.ts';
import { sampleFile } from '../packs.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events'>;

export async function locateSound(services: Needs, ref: SoundRef): Promise<string> {
  if ('packId' in ref) return sampleFile(services, ref.packId, ref.sampleId);
  if ('folder' in ref) return soundFile(ref.folder, ref.path);
  const file = fileOf(services, ref.episodeId);
  if (file === null) throw new AppError('not-found', 'This episode is not downloaded.');
  return file;
}
