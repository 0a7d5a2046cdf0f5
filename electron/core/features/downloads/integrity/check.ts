import type { Uses } from '../../../platform/services.ts';
import * as publisherKeys from '../../../store/downloads/publisher-keys.ts';
import type { Integrity } from '../versions.ts';
import type { Verdict } from './verdict.ts';

/** Null where the feed gives nothing to check against. */
export async function checkIntegrity(
  { db, workers }: Uses<'db' | 'workers'>,
  file: string,
  integrity: Integrity | null,
  signal: AbortSignal,
): Promise<Verdict | null> {
  if (integrity?.value === undefined) return null;
  const { type = 'sri', value } = integrity;
  if (type === 'sri') return workers.run('checkHash', { file, value }, signal);
  if (type !== 'pgp-signature')
    return { status: 'unchecked', reason: 'The feed gives a kind of check that is not known.' };
  return workers.run('checkSignature', { file, value, keys: publisherKeys.armored(db) }, signal);
}
