import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { formatBytes } from '#shared/format.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { HttpClient } from '../../../platform/net/http-client.ts';

/** Returns the content type. The caller removes the file after a failure. */
export function download(
  http: HttpClient,
  request: { url: string; maxBytes: number },
  file: string,
  { signal, progress }: JobContext,
): Promise<string> {
  return http.stream({ ...request, signal }, async ({ header, body }) => {
    const total = Number(header('content-length'));
    async function* counted(): AsyncGenerator<Buffer> {
      let received = 0;
      for await (const chunk of body) {
        received += chunk.length;
        const detail = formatBytes(received) + (total > 0 ? ` of ${formatBytes(total)}` : '');
        progress(total > 0 ? Math.min(1, received / total) : null, detail);
        yield chunk;
      }
    }
    await pipeline(counted(), createWriteStream(file));
    return header('content-type') ?? '';
  });
}
