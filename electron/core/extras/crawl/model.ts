import type { CrawlOutcome } from '#shared/contract/extras/directory.ts';
import { AppError } from '#shared/errors.ts';
import type { XmlBytes } from '../../platform/xml/bytes.ts';
import type { FeedSummary, SummaryRequest } from './destinations/feed-summary.ts';

/** A feed's content, fetched or from a cache. */
export interface Content {
  document: XmlBytes;
  hash: string;
  status: number;
  /** After every redirect. */
  finalUrl: string;
  /** After the permanent redirects only. */
  permanentUrl: string;
}

export interface Target {
  url: string;
  /** Whether the URL may lead to a private network: the user typed it, or allowed that. */
  trusted: boolean;
  /** From the snapshot or the cached row. The guid is used if the feed has none. */
  guid?: string;
  title?: string;
  /** If set, this is used instead of fetching the feed. */
  cached?: Content;
}

export interface Verdict {
  outcome: CrawlOutcome;
  reason: string | null;
}

export interface CrawlResult extends Verdict {
  url: string;
  nonMusic: boolean;
  /** Whether a later attempt may succeed. */
  isRetryable: boolean;
}

/** Where feeds are delivered: the local directory or a stophammer node. */
export interface Destination {
  /** Content counts as unchanged only at the destination that received it. */
  id: () => string;
  form: SummaryRequest['form'];
  deliver: (
    url: string,
    content: Content,
    summary: FeedSummary,
    signal: AbortSignal,
  ) => Promise<Verdict>;
  /** The publisher has taken the feed down. */
  withdraw?: (url: string) => void;
}

/** Receives a crawl's results, messages and progress. */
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
