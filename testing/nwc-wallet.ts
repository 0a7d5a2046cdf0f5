import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import {
  finalizeEvent,
  generateSecretKey,
  getPublicKey,
  matchFilters,
  nip04,
  nip44,
  verifyEvent,
  type Event,
  type Filter,
} from 'nostr-tools';
import { WebSocket, WebSocketServer } from 'ws';
import { INVOICES, sha256 } from './lightning.ts';

/** A Nostr relay that, like real ones, keeps no ephemeral event. */
async function startRelay() {
  const server = new WebSocketServer({
    host: '127.0.0.1',
    port: 0,
    verifyClient: (): boolean => !relay.isDown,
  });
  await once(server, 'listening');
  const kept: Event[] = [];
  const subscriptions = new Map<WebSocket, Map<string, Filter[]>>();
  const send = (socket: WebSocket, ...message: unknown[]) => socket.send(JSON.stringify(message));
  const relay = { url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`, isDown: false };
  server.on('connection', (socket) => {
    const own = new Map<string, Filter[]>();
    subscriptions.set(socket, own);
    socket.on('error', () => undefined).on('close', () => subscriptions.delete(socket));
    socket.on('message', (data: Buffer) => {
      const [type, ...rest] = JSON.parse(data.toString()) as [string, ...unknown[]];
      const [id, ...filters] = rest as [string, ...Filter[]];
      if (type === 'CLOSE') own.delete(id);
      if (type === 'REQ') {
        own.set(id, filters);
        for (const event of kept)
          if (matchFilters(filters, event)) send(socket, 'EVENT', id, event);
        send(socket, 'EOSE', id);
      }
      if (type !== 'EVENT') return;
      const event = rest[0] as Event;
      send(socket, 'OK', event.id, verifyEvent(event), '');
      if (!verifyEvent(event)) return;
      if (event.kind < 20_000) kept.push(event);
      for (const [listener, its] of subscriptions)
        for (const [name, each] of its)
          if (matchFilters(each, event)) send(listener, 'EVENT', name, event);
    });
  });
  return Object.assign(relay, {
    /** Cuts off everyone but the wallet service, which came first. */
    drop: () => [...server.clients].slice(1).forEach((socket) => socket.terminate()),
    close() {
      server.clients.forEach((socket) => socket.terminate());
      server.close();
    },
  });
}

export interface Spent {
  /** A node's key, or the name in a Lightning address. */
  to: string;
  msat: number;
  preimage: string;
  comment?: string | null;
  records?: Record<string, string>;
}

interface Params {
  invoice: string;
  pubkey: string;
  amount: number;
  preimage: string;
  payment_hash: string;
  tlv_records: { type: number; value: string }[];
}

/** `silent` pays and never answers. An error with `paid` is given although the money went. */
type Twist = 'silent' | { code: string; message: string; paid?: boolean } | undefined;

export type TestWallet = Awaited<ReturnType<typeof startWallet>>;

/** A relay, and a NIP-47 wallet service on it that is written apart from the SDK. It holds no money. */
export async function startWallet({ canKeysend = true, usesNip04 = false, feeMsat = 0 } = {}) {
  const relay = await startRelay();
  const [key, secret] = [generateSecretKey(), generateSecretKey()];
  const [pubkey, client] = [getPublicKey(key), getPublicKey(secret)];
  const shared = nip44.getConversationKey(key, client);
  const methods = ['get_info', 'get_balance', 'pay_invoice', 'lookup_invoice'];
  if (canKeysend) methods.push('pay_keysend');
  const socket = new WebSocket(relay.url).on('error', () => undefined);
  await once(socket, 'open');
  const publish = (kind: number, tags: string[][], content: string) => {
    const event = finalizeEvent(
      { kind, tags, content, created_at: Math.floor(Date.now() / 1000) },
      key,
    );
    socket.send(JSON.stringify(['EVENT', event]));
  };
  const hex = Buffer.from(secret).toString('hex');
  const wallet = {
    relay,
    secret: hex,
    connection: `nostr+walletconnect://${pubkey}?relay=${encodeURIComponent(relay.url)}&secret=${hex}`,
    spent: [] as Spent[],
    total: () => wallet.spent.reduce((sum, { msat }) => sum + msat, 0),
    onPay: (() => undefined) as (payment: Spent) => Twist,
    close: relay.close,
  };

  function answer(method: string, params: Params) {
    if (!methods.includes(method)) return { error: { code: 'NOT_IMPLEMENTED', message: 'No' } };
    if (method === 'get_info') return { result: { alias: 'Loopback wallet', methods } };
    if (method === 'get_balance') return { result: { balance: 21_000_000 - wallet.total() } };
    if (method === 'lookup_invoice') {
      return wallet.spent.some(({ preimage }) => sha256(preimage) === params.payment_hash)
        ? { result: { type: 'outgoing', state: 'settled', fees_paid: feeMsat } }
        : { error: { code: 'NOT_FOUND', message: 'No such payment' } };
    }
    const payment: Spent = INVOICES.get(params.invoice) ?? {
      to: params.pubkey,
      msat: params.amount,
      preimage: params.preimage,
      records: Object.fromEntries(
        params.tlv_records.map(({ type, value }) => [type, Buffer.from(value, 'hex').toString()]),
      ),
    };
    const twist = wallet.onPay(payment);
    if (typeof twist !== 'object' || twist.paid) wallet.spent.push(payment);
    if (twist === 'silent') return null;
    return twist
      ? { error: twist }
      : { result: { preimage: payment.preimage, fees_paid: feeMsat } };
  }

  socket.on('message', (data: Buffer) => {
    const [type, , event] = JSON.parse(data.toString()) as [string, string, Event];
    if (type !== 'EVENT') return;
    const text = usesNip04
      ? nip04.decrypt(key, client, event.content)
      : nip44.decrypt(event.content, shared);
    const { method, params } = JSON.parse(text) as { method: string; params: Params };
    const reply = answer(method, params);
    if (!reply) return;
    const plain = JSON.stringify({ result_type: method, ...reply });
    const content = usesNip04 ? nip04.encrypt(key, client, plain) : nip44.encrypt(plain, shared);
    publish(
      23_195,
      [
        ['p', client],
        ['e', event.id],
      ],
      content,
    );
  });
  publish(13_194, usesNip04 ? [] : [['encryption', 'nip44_v2']], methods.join(' '));
  socket.send(
    JSON.stringify(['REQ', 'wallet', { kinds: [23_194], authors: [client], '#p': [pubkey] }]),
  );
  await once(socket, 'message');
  return wallet;
}
