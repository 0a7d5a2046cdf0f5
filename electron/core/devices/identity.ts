import { z } from 'zod';
import { decodeText } from '../text/decode.ts';
import { STATE_FOLDER, type DeviceDisk } from './disk.ts';

export const IDENTITY_FILE = `${STATE_FOLDER}/identity.json`;

const MAX_BYTES = 10_000;
const identitySchema = z.object({ id: z.uuid() });

/** Null for a device that has none, or whose file is damaged. */
export async function readIdentity(disk: DeviceDisk): Promise<string | null> {
  const bytes = await disk.read(IDENTITY_FILE, MAX_BYTES);
  try {
    return bytes && identitySchema.parse(JSON.parse(decodeText(bytes))).id;
  } catch {
    return null;
  }
}

export function writeIdentity(disk: DeviceDisk, id: string): Promise<void> {
  return disk.write(IDENTITY_FILE, `${JSON.stringify({ version: 1, id })}\n`);
}
