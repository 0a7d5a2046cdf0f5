import path from 'node:path';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import { creditedSounds, type CreditedFile } from './credits.ts';
import { unpackZip } from './unpack-zip.ts';

/** Unpacks a user's archive as a downloaded one is. `folder` is new, and the caller removes it. */
export async function unpackLocalZip(
  file: string,
  folder: string,
  job: JobContext,
): Promise<{ sounds: CreditedFile[]; leftOut: string[] }> {
  const contents = await unpackZip(file, folder, job);
  const sounds = creditedSounds({ folder, contents }, path.parse(file).name, null);
  return { sounds, leftOut: contents.leftOut };
}
