import type { WalletInfo } from '#shared/contract/extras/value.ts';
import type { Database } from '../../../platform/db/database.ts';

/** `failed` is said only where it is certain that no money left. */
export interface Outcome {
  state: 'paid' | 'failed' | 'unknown';
  note?: string;
  feeMsat?: number;
}

export interface Keysend {
  pubkey: string;
  msat: number;
  records: Record<string, string>;
  preimage: string;
}

/** A wallet that has been reached. It serves one piece of work, a request at a time. */
export interface Wallet extends WalletInfo {
  /** Tells it from others, since only it can be asked about its payments. */
  id: string;
  balance: () => Promise<number | null>;
  payInvoice: (invoice: string) => Promise<Outcome>;
  payKeysend: (keysend: Keysend) => Promise<Outcome>;
  lookUp: (paymentHash: string) => Promise<Outcome>;
  close: () => void;
}

export interface WalletRow {
  id: string;
  kind: WalletInfo['kind'];
  name: string;
  can_keysend: number;
}

export function walletRow(db: Database): WalletRow | undefined {
  return db.get<WalletRow>('SELECT * FROM wallet');
}
