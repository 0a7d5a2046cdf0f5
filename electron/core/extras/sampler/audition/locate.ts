import type { SoundRef } from '#shared/contract/extras/waveform.ts';
import { AppError } from '#shared/errors.ts';
import type { Services } from '../../../platform/services.ts';
import { fileOf } from '../../../store/files.ts';
import { soundFile } from '../cards/sounds.ts';
import { sampleFile } from '../packs.ts';

export async function locateSound(services: Services, address: SoundRef): Promise<string> {
  if ('packId' in address) return sampleFile(services, address.packId, address.sampleId);
  if ('folder' in address) return soundFile(address.folder, address.path);
  const file = fileOf(services, address.episodeId);
  if (file === null) throw new AppError('not-found', 'This episode is not downloaded.');
  return file;
}
