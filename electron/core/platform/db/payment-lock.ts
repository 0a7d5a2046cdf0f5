import path from 'node:path';
import type { Home } from '../home.ts';
import { tryLock, type Lock } from './lock.ts';

/** Held while payments are sent, and while a restore replaces the file that holds their ledger. */
export function tryPaymentLock(home: Home): Lock | null {
  return tryLock(path.join(home.folder, 'payments.lock'));
}
