import { createHash, createHmac } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';

/** As ssh prints it. */
export function fingerprintOf(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

/** The fingerprints that the user's own ssh has accepted for a server. */
export async function knownFingerprints(host: string, port: number): Promise<string[]> {
  const wanted = port === 22 ? host : `[${host}]:${port}`;
  const isWanted = (name: string): boolean => {
    const [, salt, hash] = /^\|1\|(.+)\|(.+)$/.exec(name) ?? [];
    return salt === undefined
      ? name === wanted
      : createHmac('sha1', Buffer.from(salt, 'base64')).update(wanted).digest('base64') === hash;
  };
  const text = await readFile(path.join(os.homedir(), '.ssh', 'known_hosts'), 'utf8').catch(
    () => '',
  );
  const lines = text.split('\n').map((line) => line.trim().split(/\s+/));
  const revoked = lines.flatMap(([marker, , , key]) => (marker === '@revoked' ? key : []));
  return lines.flatMap(([names = '', , key]) =>
    key && !revoked.includes(key) && names.split(',').some(isWanted)
      ? fingerprintOf(Buffer.from(key, 'base64'))
      : [],
  );
}

export class UnknownKeyError extends AppError {
  readonly fingerprint: string;

  constructor(fingerprint: string, message: string) {
    super('host-key', message);
    this.fingerprint = fingerprint;
  }
}
