import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { WeblnRequest } from '#shared/contract/extras/value.ts';
import { AppError } from '#shared/errors.ts';
import type { EventBus } from '../../../platform/events.ts';
import type { Outcome, Wallet } from './model.ts';

const TAKE_TIMEOUT_MS = 5000;
/** The extension may be asking its user. */
const ANSWER_TIMEOUT_MS = 120_000;
/** WebLN has no error codes. */
const DECLINED = /\buser (rejected|denied|cancell?ed)|prompt was closed|insufficient/i;
const NO_PROOF = 'The wallet gave no proof of payment.';

const infoAnswer = z.object({ name: z.string().catch(''), canKeysend: z.boolean() });
const payAnswer = z.object({ preimage: z.string().min(1) });

interface Answer {
  result?: unknown;
  error?: string;
}
type Ending = Answer & { wasTaken: boolean };

/** The browser's wallet. The core keeps the ledger and the budget; a page only passes requests on. */
export class WeblnBridge {
  readonly #events: EventBus;
  readonly #open = new Map<
    string,
    { request: WeblnRequest; wasTaken: boolean; end: (answer: Answer) => void }
  >();

  constructor(events: EventBus) {
    this.#events = events;
  }

  take(requestId: string): WeblnRequest | null {
    const open = this.#open.get(requestId);
    if (!open || open.wasTaken) return null;
    open.wasTaken = true;
    return open.request;
  }

  answer(requestId: string, answer: Answer): void {
    this.#open.get(requestId)?.end(answer);
  }

  async open(signal: AbortSignal): Promise<Wallet> {
    const ask = (request: WeblnRequest): Promise<Ending> => this.#ask(request, signal);
    async function pay(request: WeblnRequest): Promise<Outcome> {
      const { result, wasTaken, error = NO_PROOF } = await ask(request);
      if (payAnswer.safeParse(result).success) return { state: 'paid' };
      return { state: !wasTaken || DECLINED.test(error) ? 'failed' : 'unknown', note: error };
    }
    const { result, error } = await ask({ method: 'info' });
    const info = infoAnswer.safeParse(result).data;
    signal.throwIfAborted();
    if (!info) throw new AppError('network', error ?? "The browser's wallet did not answer.");
    return {
      id: 'webln',
      kind: 'webln',
      name: info.name.slice(0, 100) || "The browser's wallet",
      canKeysend: info.canKeysend,
      balance: async () =>
        z.int().safeParse((await ask({ method: 'balance' })).result).data ?? null,
      payInvoice: (invoice) => pay({ method: 'invoice', invoice }),
      payKeysend: ({ pubkey, msat, records }) =>
        pay({ method: 'keysend', destination: pubkey, sats: msat / 1000, records }),
      lookUp: async (paymentHash) => ({
        state: (await ask({ method: 'lookup', paymentHash })).result === true ? 'paid' : 'unknown',
      }),
      close: () => undefined,
    };
  }

  #ask(request: WeblnRequest, signal: AbortSignal): Promise<Ending> {
    return new Promise((resolve) => {
      const requestId = randomUUID();
      const stop = (): void => end({ error: 'Podferry stopped waiting for the wallet.' });
      const end = (answer: Answer): void => {
        timers.forEach(clearTimeout);
        signal.removeEventListener('abort', stop);
        this.#open.delete(requestId);
        resolve({ ...answer, wasTaken: open.wasTaken });
      };
      const open = { request, wasTaken: false, end };
      const timers = [
        setTimeout(() => {
          if (!open.wasTaken)
            end({ error: 'Podferry is not open in a browser that has a wallet.' });
        }, TAKE_TIMEOUT_MS),
        setTimeout(stop, signal.aborted ? 0 : ANSWER_TIMEOUT_MS),
      ];
      if (signal.aborted) return;
      signal.addEventListener('abort', stop);
      this.#open.set(requestId, open);
      this.#events.emit('webln.wanted', { requestId });
    });
  }
}
