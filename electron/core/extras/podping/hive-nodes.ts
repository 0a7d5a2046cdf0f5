import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import type { HttpClient } from '../../platform/net/http-client.ts';
import { tryJson } from '../../platform/text/json.ts';

const MAX_REPLY_BYTES = 64_000_000;
const MAX_ERROR_LENGTH = 300;

const replySchema = z.object({
  result: z.unknown().optional(),
  error: z.object({ message: z.string() }).nullish(),
});

/** The node understood the request and rejected it. */
export class HiveRpcError extends AppError {}

/** Hive's JSON-RPC. One node is used until it fails, and then the next. */
export class HiveNodes {
  readonly #http: HttpClient;
  readonly #urls: readonly string[];
  #at = 0;

  constructor(http: HttpClient, urls: readonly string[]) {
    this.#http = http;
    this.#urls = urls;
  }

  get host(): string {
    return new URL(this.#url).host;
  }

  rotate(): void {
    this.#at = (this.#at + 1) % this.#urls.length;
  }

  /** Throws once every node has failed. A rejection is preferred as the error, because it says the most. */
  async call<Result>(
    method: string,
    params: unknown,
    schema: z.ZodType<Result>,
    signal: AbortSignal,
  ): Promise<Result> {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const request = { post: { type: 'application/json', body }, maxBytes: MAX_REPLY_BYTES, signal };
    const errors: unknown[] = [];
    while (errors.length < this.#urls.length) {
      try {
        const response = await this.#http.fetch({ ...request, url: this.#url });
        return this.#resultIn(response.body.toString(), schema);
      } catch (error) {
        if (signal.aborted) throw error;
        errors.push(error);
        this.rotate();
      }
    }
    throw errors.find((error) => error instanceof HiveRpcError) ?? errors[0];
  }

  get #url(): string {
    return this.#urls[this.#at] as string;
  }

  #resultIn<Result>(text: string, schema: z.ZodType<Result>): Result {
    const reply = replySchema.safeParse(tryJson(text)).data;
    if (reply?.error) {
      const reason = reply.error.message.slice(0, MAX_ERROR_LENGTH);
      throw new HiveRpcError('http', `${this.host} refused: ${reason.replace(/\.?\s*$/, '.')}`);
    }
    const result = schema.safeParse(reply?.result);
    if (result.success) return result.data;
    throw new AppError('http', `${this.host} does not answer as a Hive node does.`);
  }
}
