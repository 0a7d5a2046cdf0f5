import { AppError } from '#shared/errors.ts';
import type { Uses } from '../../../platform/services.ts';
import { walletRow, type Wallet } from './model.ts';
import { WeblnBridge } from './webln.ts';

const SECRET = 'wallet';

/** The one wallet that is connected. No socket stays open between two pieces of work. */
export class Wallets {
  readonly webln: WeblnBridge;
  readonly #services: Uses<'db' | 'secrets' | 'events'>;

  constructor(services: Uses<'db' | 'secrets' | 'events'>) {
    this.#services = services;
    this.webln = new WeblnBridge(services.events);
  }

  /** Null stands for the browser's wallet. Nothing is stored unless the wallet answers. */
  async connect(pasted: string | null, signal: AbortSignal): Promise<void> {
    const connection = pasted?.replace(/[\s"'<>\p{Cf}]/gu, '') ?? null;
    const wallet = await this.#open(connection, signal);
    wallet.close();
    await this.#store(wallet, connection);
  }

  disconnect(): Promise<void> {
    return this.#store(null, null);
  }

  async use<Value>(signal: AbortSignal, work: (wallet: Wallet) => Promise<Value>): Promise<Value> {
    const kind = walletRow(this.#services.db)?.kind;
    const connection = kind === 'nwc' ? await this.#connection() : null;
    if (kind !== 'webln' && connection === null)
      throw new AppError('not-found', 'No wallet is connected. Connect one in Settings.');
    const wallet = await this.#open(connection, signal);
    try {
      return await work(wallet);
    } finally {
      wallet.close();
    }
  }

  #connection(): Promise<string | null> {
    return this.#services.secrets.get(SECRET).catch((error: unknown) => {
      if (!(error instanceof AppError) || error.code !== 'unsupported') throw error;
      const problem = "The wallet's secret is in a keychain that only the desktop app can open.";
      throw new AppError('unsupported', `${problem} Connect the wallet again to use it here.`);
    });
  }

  async #open(connection: string | null, signal: AbortSignal): Promise<Wallet> {
    if (connection === null) return this.webln.open(signal);
    return (await import('./nwc.ts')).openNwc(connection, signal);
  }

  async #store(wallet: Wallet | null, connection: string | null): Promise<void> {
    const { db, secrets, events } = this.#services;
    // Delete first, so that a crash leaves payments off and a new wallet never pays an old wallet's debts.
    db.transaction(() => {
      for (const table of ['wallet', 'stream_heard', 'stream_owed']) db.run(`DELETE FROM ${table}`);
    });
    events.changed('value.changed');
    await secrets.set(SECRET, connection);
    if (!wallet) return;
    const { id, kind, name, canKeysend } = wallet;
    const sql = 'REPLACE INTO wallet (rowid, id, kind, name, can_keysend) VALUES (1, ?, ?, ?, ?)';
    db.run(sql, id, kind, name, Number(canKeysend));
    events.changed('value.changed');
  }
}
