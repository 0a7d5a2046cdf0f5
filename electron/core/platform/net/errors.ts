import { STATUS_CODES } from 'node:http';
import { AppError, messageOf } from '#shared/errors.ts';
import { systemCode } from '../failure.ts';

const STATUS_ADVICE: Record<number, string> = {
  401: 'It needs a user name and password, or the ones given are wrong.',
  403: 'It does not let Podferry in.',
  404: 'Check the URL.',
  410: 'The publisher has taken it down.',
  429: 'It wants fewer requests.',
};

const HANG_UP = /^(ECONNRESET|EPIPE|UND_ERR_SOCKET)$|LENGTH_MISMATCH$/;

const NETWORK_PROBLEMS: [codes: RegExp, problem: string][] = [
  [/^(ENOTFOUND|EAI_AGAIN)$/, 'could not be found. Check the URL and your connection'],
  [/^ECONNREFUSED$/, 'refused the connection'],
  [/^E(NET|HOST)UNREACH$/, 'cannot be reached. Check your connection'],
  [/TIMEOUT$|^ETIMEDOUT$/, 'took too long to answer'],
  [HANG_UP, 'cut the transfer off'],
  [/CERT|SIGNATURE|^ERR_(TLS|SSL)/, 'has a certificate that cannot be trusted'],
  [/^(Z_|ZSTD_|ERR__ERROR)/, 'sent compressed data that is damaged or cut off'],
];

export class HttpError extends AppError {
  readonly status: number;
  /** How long the server asked us to wait. */
  readonly retryAfterMs: number | null;

  constructor(url: URL, status: number, retryAfterMs: number | null) {
    const answer = `${url.host} answered ${status} ${STATUS_CODES[status] ?? ''}`.trim();
    super('http', `${answer}. ${STATUS_ADVICE[status] ?? ''}`.trim());
    this.status = status;
    this.retryAfterMs = retryAfterMs;
  }
}

export function parseRetryAfter(header: string | undefined): number | null {
  if (header === undefined) return null;
  const wait = /^\d+$/.test(header.trim())
    ? Number(header) * 1000
    : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? null : Math.max(wait, 0);
}

export function networkError(url: URL, error: unknown): AppError {
  if (error instanceof AppError) return error;
  // undici reports an end between two chunks as a fault of the protocol.
  const code = messageOf(error).includes('Invalid EOF state')
    ? 'ECONNRESET'
    : (systemCode(error) ?? '');
  const problem = NETWORK_PROBLEMS.find(([codes]) => codes.test(code))?.[1];
  const message = problem ? `${url.host} ${problem}.` : `${url.host}: ${messageOf(error)}`;
  return new AppError('network', message, { cause: error });
}

export function isHangUp(error: unknown): boolean {
  return error instanceof AppError && HANG_UP.test(systemCode(error.cause) ?? '');
}
