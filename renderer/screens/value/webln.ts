import type { WeblnRequest } from '#shared/contract/extras/value.ts';
import { messageOf } from '#shared/errors.ts';
import { core } from '../../api/core.ts';

/** The part of WebLN that is used. Providers differ in what they have. */
interface Provider {
  enable: () => Promise<unknown>;
  getInfo?: () => Promise<{ node?: { alias?: string } }>;
  getBalance?: () => Promise<{ balance: number; currency?: string }>;
  sendPayment: (invoice: string) => Promise<unknown>;
  keysend?: (request: {
    destination: string;
    amount: string;
    customRecords: Record<string, string>;
  }) => Promise<unknown>;
  lookupInvoice?: (request: { paymentHash: string }) => Promise<{ paid?: boolean }>;
}

export const weblnProvider = (): Provider | undefined => (window as { webln?: Provider }).webln;

async function perform(provider: Provider, request: WeblnRequest): Promise<unknown> {
  switch (request.method) {
    case 'info': {
      await provider.enable();
      const info = await provider.getInfo?.().catch(() => undefined);
      return { name: info?.node?.alias, canKeysend: provider.keysend !== undefined };
    }
    case 'balance': {
      const { balance, currency = 'sats' } = (await provider.getBalance?.()) ?? {};
      return balance !== undefined && currency === 'sats' ? Math.round(balance * 1000) : null;
    }
    case 'invoice':
      return provider.sendPayment(request.invoice);
    case 'keysend': {
      const { destination, sats, records } = request;
      return provider.keysend?.({ destination, amount: String(sats), customRecords: records });
    }
    case 'lookup':
      return (await provider.lookupInvoice?.({ paymentHash: request.paymentHash }))?.paid;
  }
}

async function serve(requestId: string): Promise<void> {
  const provider = weblnProvider();
  if (!provider) return;
  const { request } = await core.call('webln.take', { requestId });
  if (!request) return;
  const answer = await perform(provider, request).then(
    (result) => ({ result }),
    (error: unknown) => ({ error: `The wallet said: ${messageOf(error)}`.slice(0, 300) }),
  );
  await core.call('webln.answer', { requestId, ...answer });
}

/** Passes the core's requests to the browser's wallet. Returns a function that stops it. */
export function serveWebln(): () => void {
  // The core times out by itself on an answer that does not reach it.
  return core.on('webln.wanted', ({ requestId }) => void serve(requestId).catch(() => undefined));
}
