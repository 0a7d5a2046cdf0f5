import { open } from 'node:fs/promises';
import { AppError } from '#shared/errors.ts';
import { isCompressed } from '../../platform/net/body.ts';
import { HttpError } from '../../platform/net/errors.ts';
import type { HttpClient, HttpRequest, HttpResponse } from '../../platform/net/http-client.ts';
import { servedBy, type Served } from './served.ts';

/** Stops a live stream that is posing as an episode. */
const MAX_EPISODE_BYTES = 16_000_000_000;

type Reply = HttpResponse<AsyncIterable<Buffer>>;

/** Which revision of a file the partial file is the start of. */
export interface Revision {
  validator: string | null;
  total_bytes: number | null;
}

export interface Transfer {
  request: Pick<HttpRequest, 'url' | 'credentials' | 'signal'>;
  file: string;
  saved: Revision & { bytes: number };
  /** Called when the file has been emptied, before anything is written to it. */
  onRestart: (revision: Revision, served: Served) => void;
  /** Waits as long as the bandwidth limit requires for `bytes`. */
  throttle: (bytes: number) => Promise<void>;
}

/**
 * Completes the partial file. `certain` is false when only the closing of the connection marked
 * the end, which looks the same as a cut.
 */
export async function transfer(http: HttpClient, job: Transfer): Promise<{ certain: boolean }> {
  const { bytes, validator, total_bytes } = job.saved;
  if (bytes > 0 && bytes === total_bytes) return { certain: true };
  const ask = <Value>(range: object, consume: (reply: Reply) => Promise<Value>): Promise<Value> => {
    const headers = { 'accept-encoding': 'identity', ...range };
    return http.stream({ ...job.request, maxBytes: MAX_EPISODE_BYTES, headers }, consume);
  };
  // Without a validator the rest may be from another revision, with other advertisements in it.
  if (bytes > 0 && validator !== null) {
    const resumed = await ask({ range: `bytes=${bytes}-`, 'if-range': validator }, (reply) => {
      if (reply.status === 200) return receiveAnew(job, reply);
      return continues(job.saved, reply) ? receiveRest(job, reply) : Promise.resolve(null);
    }).catch((error: unknown) => {
      if (error instanceof HttpError && error.status === 416) return null;
      throw error;
    });
    if (resumed) return resumed;
  }
  return ask({}, (reply) => receiveAnew(job, reply));
}

function contentRange(reply: Reply): { start: number; total: number } | null {
  const match = /^bytes[ =](\d+)-\d+\/(\d+)$/i.exec(reply.header('content-range') ?? '');
  return match && { start: Number(match[1]), total: Number(match[2]) };
}

/** Some servers honour Range and ignore If-Range, so the revision is checked here too. */
function continues(saved: Transfer['saved'], reply: Reply): boolean {
  const range = contentRange(reply);
  const current = reply.header(saved.validator?.startsWith('"') ? 'etag' : 'last-modified');
  return (
    reply.status === 206 &&
    range?.start === saved.bytes &&
    range.total === (saved.total_bytes ?? range.total) &&
    (current ?? saved.validator) === saved.validator &&
    !isCompressed(reply.header('content-encoding'))
  );
}

function revisionOf(reply: Reply): Revision {
  // Lengths and ranges would count the compressed bytes.
  if (isCompressed(reply.header('content-encoding'))) return { validator: null, total_bytes: null };
  const etag = reply.header('etag');
  const length = reply.status === 206 ? contentRange(reply)?.total : reply.header('content-length');
  return {
    // If-Range takes no weak ETag.
    validator: etag?.startsWith('"') ? etag : (reply.header('last-modified') ?? null),
    total_bytes: length === undefined ? null : Number(length),
  };
}

async function receiveAnew(job: Transfer, reply: Reply): Promise<{ certain: boolean }> {
  const encoded = isCompressed(reply.header('content-encoding'));
  if (reply.status === 206 && (contentRange(reply)?.start !== 0 || encoded)) {
    throw new AppError('network', `${new URL(reply.url).host} sent only a part of the file.`);
  }
  const revision = revisionOf(reply);
  await (await open(job.file, 'w')).close();
  job.onRestart(revision, servedBy(reply));
  await append(job, reply, revision.total_bytes);
  // Compression proves nothing about the end, because its label may be wrong.
  const framing = reply.header('transfer-encoding') ?? reply.header('content-length');
  return { certain: revision.total_bytes !== null || framing !== undefined };
}

async function receiveRest(job: Transfer, reply: Reply): Promise<{ certain: boolean }> {
  await append(job, reply, revisionOf(reply).total_bytes);
  return { certain: true };
}

async function append(
  { file, throttle }: Transfer,
  reply: Reply,
  totalBytes: number | null,
): Promise<void> {
  const handle = await open(file, 'a');
  try {
    for await (const chunk of reply.body) {
      await handle.appendFile(chunk);
      await throttle(chunk.length);
    }
    if (totalBytes !== null && (await handle.stat()).size !== totalBytes) throw cutOff(reply.url);
  } finally {
    await handle.close();
  }
}

export function cutOff(url: string): AppError {
  return new AppError('network', `${new URL(url).host} cut the transfer off.`);
}
