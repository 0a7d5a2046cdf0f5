import type { CrawlOutcome } from '#shared/contract/extras/directory.ts';
import { AppError } from '#shared/errors.ts';
import type { XmlBytes } from '../../platform/xml/bytes.ts';
import type { Digest, DigestRequest } from './destinations/feed-summary.ts';

/** A feed's content, fetched or from a cache. */
export interface Content {
  document: XmlBytes;
  hash: string;
  status: number;
  /** After every redirect. */
  finalUrl: string;
  /** After the permanent ones. */
  home: string;
}

export interface Target {
  url: string;
  /** Whether it may lead to a private address: the user gave it, or allowed that. */
  trusted: boolean;
  /** What the snapshot or the cached row says. The guid serves when the feed has none. */
  guid?: string;
  title?: string;
  /** Given, it takes the place of the fetch. */
  cached?: Content;
}

export interface Verdict {
  outcome: CrawlOutcome;
  reason: string | null;
}

export interface CrawlResult extends Verdict {
  url: string;
  nonMusic: boolean;
  /** Whether a failure may be gone on a later try. */
  isRetryable: boolean;
}

/** Where feeds are delivered: the local directory or a stophammer node. */
export interface Destination {
  /** Content counts as unchanged only at the destination that received it. */
  id: () => string;
  form: DigestRequest['form'];
  deliver: (url: string, content: Content, digest: Digest, signal: AbortSignal) => Promise<Verdict>;
  /** The publisher has taken the feed down. */
  withdraw?: (url: string) => void;
}

/** How a crawl tells of its work. */
export interface Reporter {
  result: (result: CrawlResult) => void;
  /** Awaited, so that a slow reader holds a dry run back. */
  candidates: (lines: string[]) => void | Promise<void>;
  note: (message: string) => void;
  warn: (message: string) => void;
  progress: (fraction: number | null, detail?: string) => void;
}

/** Ends the crawl, because every other feed would fail in the same way. */
export class FatalError extends AppError {}
