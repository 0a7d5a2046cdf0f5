import { Nip47WalletError, NWCClient, type NWCOptions } from '@getalby/sdk/nwc';
import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { checkHost } from '../../../platform/net/url.ts';
import type { Outcome, Wallet } from './model.ts';

const PAY_TIMEOUT_MS = 60_000;
const ASK_TIMEOUT_MS = 10_000;
const WATCH_MS = 200;
/** How long an answer is still awaited after Cancel. */
const GRACE_MS = 2000;
/** With any other code, the payment may have gone out all the same. */
const REFUSALS =
  /^(PAYMENT_FAILED|INSUFFICIENT_BALANCE|QUOTA_EXCEEDED|RATE_LIMITED|RESTRICTED|UNAUTHORIZED|NOT_IMPLEMENTED|UNSUPPORTED_ENCRYPTION)$/;
/** Alby Hub gives a failed payment the code INTERNAL, with its node's words for the cause. */
const NODE_FAILURES =
  /payment failed event|FAILURE_REASON_(NO_ROUTE|INCORRECT|INSUFFICIENT)|route ?not ?found|no[ _]route(?! to host)|(unable to|not|failed to) find a (route|path)|retries ?exhausted|recipient ?rejected|incorrect_payment_details/i;
const MAY_BE_UNDER_WAY = /time[d ]*out|in[ -]?(flight|progress|transition)|pending|already/i;

const msat = z.int().min(0).optional().catch(undefined);
const payAnswer = z.object({ preimage: z.string().min(1), fees_paid: msat });
const transaction = z.object({
  state: z.string().nullish(),
  settled_at: z.number().nullish().catch(null),
  fees_paid: msat,
});
const infoAnswer = z.object({
  alias: z.string().catch(''),
  methods: z.array(z.string()).optional().catch(undefined),
});

/**
 * What the SDK's public methods call. They would print every failure, and reject the look-up of a
 * keysend payment for having no invoice.
 */
interface Requester {
  executeNip47Request: (
    method: string,
    params: object,
    isValid: () => boolean,
    timeouts: { replyTimeout: number },
  ) => Promise<unknown>;
}

class Client extends NWCClient {
  /** Until a request is signed, it cannot have been sent. */
  signedCount = 0;

  override signEvent(
    event: Parameters<NWCClient['signEvent']>[0],
  ): ReturnType<NWCClient['signEvent']> {
    this.signedCount += 1;
    // Keeps a wallet that comes back much later from acting on it.
    const expiration = ['expiration', String(event.created_at + 300)];
    return super.signEvent({ ...event, tags: [...event.tags, expiration] });
  }

  /** Gives up when the relay drops, since relays keep no answers for later. */
  ask(method: string, params: object, signal: AbortSignal): Promise<unknown> {
    const replyTimeout = method.startsWith('pay_') ? PAY_TIMEOUT_MS : ASK_TIMEOUT_MS;
    const before = this.signedCount;
    let watch: NodeJS.Timeout;
    let graceMs = method.startsWith('pay_') ? GRACE_MS : 0;
    return new Promise((resolve, reject) => {
      watch = setInterval(() => {
        if (this.signedCount > before && !this.connected)
          reject(new AppError('network', 'The relay dropped the connection.'));
        if (!signal.aborted || (graceMs -= WATCH_MS) > 0) return;
        this.close();
        reject(new AppError('cancelled', 'Podferry stopped waiting for the wallet.'));
      }, WATCH_MS);
      (this as unknown as Requester)
        .executeNip47Request(method, params, () => true, { replyTimeout })
        .then(resolve, reject);
    }).finally(() => clearInterval(watch));
  }
}

/** No message quotes the string, which holds the secret. */
function parseConnection(connection: string): NWCOptions {
  let options: NWCOptions;
  try {
    if (!/^nostr\+?walletconnect:/.test(connection)) throw new TypeError();
    options = NWCClient.parseWalletConnectUrl(connection, true);
  } catch {
    const form = 'nostr+walletconnect://, and has a key, a relay and a secret';
    throw new AppError(
      'invalid-input',
      `That is not a complete connection. A connection starts with ${form}.`,
    );
  }
  for (const relay of options.relayUrls.map((url) => new URL(url))) {
    if (!/^wss?:$/.test(relay.protocol))
      throw new AppError('invalid-input', "The connection's relay is not a ws or wss URL.");
    checkHost(relay);
  }
  return options;
}

export async function openNwc(connection: string, signal: AbortSignal): Promise<Wallet> {
  const options = parseConnection(connection);
  const client = new Client(options);
  const relays = options.relayUrls.map((url) => new URL(url).host).join(', ');

  function explain(error: unknown): string {
    if (error instanceof AppError) return error.message;
    if (error instanceof Nip47WalletError) {
      const said = `The wallet said: ${error.message}`.replaceAll(options.secret ?? '', '…');
      return said.slice(0, 300);
    }
    return client.connected
      ? `The wallet did not answer through ${relays}.`
      : `The wallet's relay, ${relays}, cannot be reached.`;
  }

  /** Null if the connection does not permit the method. */
  async function inquire(method: string): Promise<unknown> {
    try {
      return await client.ask(method, {}, signal);
    } catch (error) {
      if (error instanceof Nip47WalletError && /^(RESTRICTED|NOT_IMPLEMENTED)$/.test(error.code))
        return null;
      throw error instanceof AppError ? error : new AppError('network', explain(error));
    }
  }

  async function pay(method: string, params: object): Promise<Outcome> {
    const before = client.signedCount;
    try {
      const answer = payAnswer.safeParse(await client.ask(method, params, signal)).data;
      if (answer) return { state: 'paid', feeMsat: answer.fees_paid };
      return { state: 'unknown', note: 'The wallet answered without a proof of payment.' };
    } catch (error) {
      const isRefused =
        error instanceof Nip47WalletError &&
        (REFUSALS.test(error.code) ||
          (error.code === 'INTERNAL' && NODE_FAILURES.test(error.message))) &&
        !MAY_BE_UNDER_WAY.test(error.message);
      const isCertain = isRefused || client.signedCount === before;
      return { state: isCertain ? 'failed' : 'unknown', note: explain(error) };
    }
  }

  async function lookUp(paymentHash: string): Promise<Outcome> {
    try {
      const answer = await client.ask('lookup_invoice', { payment_hash: paymentHash }, signal);
      const found = transaction.safeParse(answer).data;
      if (found?.state === 'failed')
        return { state: 'failed', note: 'The wallet says that it failed.' };
      if (found?.state === 'settled' || (!found?.state && found?.settled_at))
        return { state: 'paid', feeMsat: found.fees_paid };
      return { state: 'unknown', note: 'The wallet has not finished it.' };
    } catch (error) {
      if (!(error instanceof Nip47WalletError)) throw new AppError('network', explain(error));
      // Some wallets find only what they received, so "not found" proves nothing.
      return { state: 'unknown', note: `It could not be looked up. ${explain(error)}` };
    }
  }

  try {
    const info = infoAnswer.safeParse(await inquire('get_info')).data;
    const methods = info?.methods ?? (await client.getWalletServiceInfo()).capabilities;
    if (!methods.includes('pay_invoice'))
      throw new AppError(
        'unsupported',
        'This connection is not allowed to pay. Create one with permission to pay.',
      );
    return {
      id: options.walletPubkey,
      kind: 'nwc',
      name: info?.alias.slice(0, 100) || `Wallet at ${relays}`,
      canKeysend: methods.includes('pay_keysend'),
      balance: async () =>
        z.object({ balance: msat }).safeParse(await inquire('get_balance')).data?.balance ?? null,
      payInvoice: (invoice) => pay('pay_invoice', { invoice }),
      payKeysend: ({ pubkey, msat: amount, preimage, records }) =>
        pay('pay_keysend', {
          pubkey,
          amount,
          preimage,
          tlv_records: Object.entries(records).map(([type, value]) => ({
            type: Number(type),
            value: Buffer.from(value).toString('hex'),
          })),
        }),
      lookUp,
      close: () => client.close(),
    };
  } catch (error) {
    const failure = error instanceof AppError ? error : new AppError('network', explain(error));
    client.close();
    throw failure;
  }
}
