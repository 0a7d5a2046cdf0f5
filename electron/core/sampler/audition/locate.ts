import type { SoundAddress } from '#shared/contract/waveform.ts';
import { AppError } from '#shared/errors.ts';
import { fileOf } from '../../library/files.ts';
import type { Services } from '../../services.ts';

export function locateSound(services: Services, address: SoundAddress): string {
  const file = fileOf(services, address.episodeId);
  if (file === null) throw new AppError('not-found', 'This episode is not downloaded.');
  return file;
}
