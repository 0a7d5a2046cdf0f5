import { formatDuration } from '#shared/format.ts';
import { toFailure } from '../../platform/failure.ts';
import { HttpError } from '../../platform/net/errors.ts';
import type { DownloadRow } from '../../store/downloads/queue.ts';
import { FolderUnavailable } from '../local-files/download-folder.ts';

/** Short, because a person or a script may be waiting for the result. */
const BACK_OFF_MS = [500, 1000, 2000];
const MAX_WAIT_MS = 3_600_000;
/** A fetch reports a longer wait as a failure, and leaves the download in the queue. */
export const MAX_FETCH_WAIT_MS = 30_000;

/** What becomes of a download whose attempt failed. `attempts` counts the earlier attempts that got no further. */
export function afterFailure(error: unknown, attempts: number): Partial<DownloadRow> {
  const { code, message } = toFailure(error);
  if (error instanceof FolderUnavailable)
    return { state: 'waiting', retry_at: null, error: message, error_code: code };
  const backOff = BACK_OFF_MS[attempts];
  const failure = { attempts: attempts + 1, error: message, error_code: code };
  if (!isRetryable(error) || backOff === undefined) return { ...failure, state: 'failed' };
  const asked = error instanceof HttpError ? (error.retryAfterMs ?? 0) : 0;
  const wait = Math.max(backOff, Math.min(asked, MAX_WAIT_MS));
  if (wait > MAX_FETCH_WAIT_MS)
    failure.error += ` It asks to wait ${formatDuration(asked / 1000)}.`;
  return { ...failure, state: 'waiting', retry_at: new Date(Date.now() + wait).toISOString() };
}

export function isRetryable(error: unknown): boolean {
  return error instanceof HttpError
    ? isTemporary(error.status)
    : toFailure(error).code === 'network';
}

function isTemporary(status: number): boolean {
  return [408, 425, 429].includes(status) || (status >= 500 && status !== 501);
}
