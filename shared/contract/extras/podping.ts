import { z } from 'zod';
import { isUrl } from '../../is-url.ts';
import { takes } from '../channel.ts';

export const PING_REASONS = ['update', 'live', 'liveEnd'] as const;
const SINGLE_MEDIUMS = 'podcast music video film audiobook newsletter blog publisher course';
/** Not `mixed`, which podping.cloud cannot take. */
const PING_MEDIUMS = SINGLE_MEDIUMS.split(' ').flatMap((medium) => [medium, `${medium}L`]);
export const MAX_PINGS_AT_ONCE = 100_000;

export const hiveAccount = z
  .string()
  .trim()
  .toLowerCase()
  .overwrite((name) => name.replace(/^@/, ''))
  .regex(/^[a-z][a-z0-9.-]{1,14}[a-z0-9]$/, 'must be the name of a Hive account');

const urlWithScheme = (scheme: 'http' | 'ws'): z.ZodString =>
  z
    .string()
    .trim()
    .max(2000)
    .refine(
      (url) => new RegExp(`^${scheme}s?://[^\\s#]+$`, 'i').test(url) && isUrl(url),
      `must be a URL that starts with ${scheme}:// or ${scheme}s://`,
    );

export const podpingSettings = {
  podping_listen: z.boolean().default(false),
  podping_source: z.enum(['hive', 'livewire', 'gossip']).default('hive'),
  podping_hive_nodes: z
    .array(urlWithScheme('http'))
    .min(1, 'must name at least one node')
    .max(20)
    .default(['https://api.hive.blog', 'https://api.deathwing.me', 'https://rpc.podping.org']),
  podping_trusted_accounts: z.array(hiveAccount).max(1000).default([]),
  podping_livewire_url: urlWithScheme('ws').default('wss://api.livewire.io/ws/podping'),
  podping_gossip_url: urlWithScheme('http').default('http://127.0.0.1:8089/events'),
  podping_cooldown_seconds: z.int().min(1).max(3600).default(60),
  podping_send_via: z.enum(['off', 'cloud', 'hive']).default('off'),
  podping_cloud_url: urlWithScheme('http').default('https://podping.cloud'),
  podping_hive_account: hiveAccount.nullable().default(null),
};

const oneOf = (words: readonly string[]): z.ZodString =>
  z
    .string()
    .trim()
    .overwrite((given) => words.find((word) => word.toLowerCase() === given.toLowerCase()) ?? given)
    .refine((word) => words.includes(word), `must be one of ${words.join(', ')}`);

/** The length lets any one URL fit a Hive operation. */
export const pingUrlSchema = z
  .string()
  .trim()
  .max(2000, { error: 'must be at most 2,000 characters long', abort: true })
  .refine((url) => /^https?:\/\/[^\s\p{C}]+$/iu.test(url) && isUrl(url), {
    error: 'must be an http or https URL',
    abort: true,
  })
  .refine(
    (url) => new URL(url).username + new URL(url).password === '',
    'must not hold a user name or password, because pings are public',
  );

export const pingSchema = z.object({
  url: pingUrlSchema,
  reason: oneOf(PING_REASONS).default('update'),
  medium: oneOf(PING_MEDIUMS).default('podcast'),
});
export type OutgoingPing = z.infer<typeof pingSchema>;

export interface ListeningState {
  phase: 'off' | 'connecting' | 'listening' | 'retrying';
  /** The host that is being listened to. */
  host: string | null;
  /** While retrying. */
  error: string | null;
  retryAt: string | null;
  /** The last Hive block read, and how many are still to be read. */
  block: number | null;
  blocksBehind: number;
  /** Since listening began: all pings, and those about a subscribed show. */
  heard: number;
  matched: number;
}

export interface WaitingPing extends OutgoingPing {
  queuedAt: string;
  attempts: number;
  retryAt: string | null;
  error: string | null;
}

export interface OutboxState {
  waiting: number;
  /** The first of them, in the order of sending. */
  next: WaitingPing[];
  lastSentAt: string | null;
}

export interface DrainReport {
  sent: number;
  waiting: number;
  /** Why pings are still waiting. */
  errors: string[];
}

export interface Publisher {
  name: string;
  createdAt: string;
}

const secret = z.string().trim().min(1).max(1000).optional();
const publisherName = z.string().trim().min(1).max(200);

export const podpingChannels = {
  'podping.status': takes({}).returns<{
    listening: ListeningState;
    outbox: OutboxState;
    hasToken: boolean;
    hasKey: boolean;
  }>(),
  /** A secret that is left out stays as it is. `off` forgets both. */
  'podping.setUpSending': takes({
    via: z.enum(['off', 'cloud', 'hive']),
    token: secret,
    cloudUrl: z.string().optional(),
    account: hiveAccount.optional(),
    postingKey: secret,
  }).returns(),
  /** Queues the pings, then sends all that are due. `retry` makes every waiting ping due. */
  'podping.send': takes({
    pings: z.array(pingSchema).max(MAX_PINGS_AT_ONCE).default([]),
    retry: z.boolean().default(false),
  }).returns<DrainReport>(),
  'podping.emptyOutbox': takes({}).returns<number>(),
  'podping.publishers': takes({}).returns<Publisher[]>(),
  /** Returns the token, which is not stored. */
  'podping.addPublisher': takes({ name: publisherName }).returns<string>(),
  'podping.removePublisher': takes({ name: publisherName }).returns(),
};

export interface PodpingEvents {
  'podping.changed': null;
  /** A ping that was sent in the background did not get through. */
  'podping.delayed': { message: string };
}
