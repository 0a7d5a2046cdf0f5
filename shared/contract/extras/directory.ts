import { z } from 'zod';
import { takes } from '../channel.ts';
import type { FoundShow } from '../discovery.ts';

/**
 * `unchanged`: the same content was delivered before. `blocked`: it asks directories not to list it.
 * `rejected`: a stophammer node does not take it. `skipped`: it was not looked at.
 */
export const CRAWL_OUTCOMES = [
  'accepted',
  'unchanged',
  'blocked',
  'rejected',
  'skipped',
  'failed',
] as const;
export type CrawlOutcome = (typeof CRAWL_OUTCOMES)[number];
export type CrawlCounts = Record<CrawlOutcome, number>;

/** Such as "3 accepted, 1 failed". Empty when there was no feed. */
export function describeCounts(counts: CrawlCounts): string {
  return CRAWL_OUTCOMES.filter((outcome) => counts[outcome] > 0)
    .map((outcome) => `${counts[outcome].toLocaleString('en')} ${outcome}`)
    .join(', ');
}

export interface CrawlFailure {
  url: string;
  message: string;
  attemptedAt: string;
}

export interface DirectoryStatus {
  shows: number;
  episodes: number;
  blocked: number;
  failed: number;
  /** The latest hundred. */
  failures: CrawlFailure[];
}

export const directoryChannels = {
  'directory.status': takes({}).returns<DirectoryStatus>(),
  /** With no words, the shows that were crawled last. */
  'directory.search': takes({ words: z.string().trim().max(500) }).returns<FoundShow[]>(),
  /** A job of kind `crawl`, over URLs a line each. Cancelling it keeps what it has found. */
  'directory.crawl': takes({ text: z.string().max(10_000_000) }).returns<CrawlCounts>(),
  /** A job of kind `crawl`, over the feeds whose last crawl failed. */
  'directory.retry': takes({}).returns<CrawlCounts>(),
  /** Forgets every show and outcome. Subscriptions are not touched. */
  'directory.clear': takes({}).returns(),
};

export interface DirectoryEvents {
  'directory.changed': null;
}
