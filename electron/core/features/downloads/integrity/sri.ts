import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { Verdict } from './verdict.ts';

const STRONGEST_FIRST = ['512', '384', '256'];

/** Subresource Integrity: only the strongest kind of hash counts, and any one of that kind will do. */
export async function checkHash(input: { file: string; value: string }): Promise<Verdict> {
  const given = input.value
    .split(/\s+/)
    .map((token) => /^sha-?(\d+)-([^?]+)/i.exec(token))
    .filter((match) => match !== null);
  const bits = STRONGEST_FIRST.find((each) => given.some((match) => match[1] === each));
  if (bits === undefined)
    return { status: 'unchecked', reason: 'The feed gives no SHA-256, SHA-384 or SHA-512 hash.' };
  const hash = createHash(`sha${bits}`);
  for await (const chunk of createReadStream(input.file)) hash.update(chunk as Buffer);
  const digest = hash.digest();
  // Publishers also paste what sha256sum prints.
  const matches = given.some(
    ([, size, text = '']) =>
      size === bits &&
      (digest.equals(Buffer.from(text, 'base64')) || digest.toString('hex') === text.toLowerCase()),
  );
  return matches
    ? { status: 'verified', reason: `It matched the feed's SHA-${bits} hash.` }
    : { status: 'failed', reason: `It does not match the feed's SHA-${bits} hash.` };
}
