import type { WalletInfo } from '#shared/contract/extras/value.ts';
import type { Database } from '../../../platform/db/database.ts';

/** The state is `failed` only when it is certain that no money was sent. */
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

/** An open connection to a wallet. It serves one job, and one request at a time. */
export interface Wallet extends WalletInfo {
  /** Identifies the wallet, because only the wallet that sent a payment can look it up. */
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
