import { createPublicKey, randomUUID, type KeyObject } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { jwtVerify } from 'jose';
import type { FeedSource } from '#shared/contract/feeds.ts';
import type { OutputOf } from '#shared/contract/index.ts';
import { AppError, messageOf } from '#shared/errors.ts';
import { loadFeed } from '../../features/feeds/fetch-feed.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import { parseHttpUrl } from '../../platform/net/url.ts';
import type { Uses } from '../../platform/services.ts';

const WAIT_MS = 600_000;
/** The algorithm is chosen by the key's type, never by the token's header. */
const ALGORITHMS: Record<string, string[]> = {
  prime256v1: ['ES256'],
  secp384r1: ['ES384'],
  secp521r1: ['ES512'],
  rsa: ['RS256', 'PS256'],
  ed25519: ['EdDSA', 'Ed25519'],
};

/** The quick claim of `podcast:verify`: the feed's host vouches, with a signed token, that the user owns the show. */
export async function claimFeed(
  services: Uses<'db' | 'secrets' | 'events' | 'workers' | 'http'>,
  source: FeedSource,
  job: JobContext,
): Promise<OutputOf<'publish.claim'>> {
  const document = await loadFeed(services, source, job.signal);
  const { channel } = await services.workers.run('prepareFeed', document, job.signal);
  const { auth, pub } = channel.podcast.verify ?? {};
  if (auth === undefined || pub === undefined)
    throw new AppError(
      'unsupported',
      'The feed has no podcast:verify element, so its host offers no quick claim.',
    );
  const key = keyOf(pub);
  const guid = channel.podcast.guid?.value ?? null;
  const authUrl = parseHttpUrl(auth);
  const token = await receiveToken(job.signal, (consumer) => {
    authUrl.searchParams.set('consumer', consumer);
    authUrl.searchParams.set('return_path', '/claimed');
    if (guid !== null) authUrl.searchParams.set('guid', guid);
    job.progress(null, 'Waiting for your answer in the browser');
    services.events.emit('publish.claimOpened', { url: authUrl.href });
  });
  const algorithms =
    ALGORITHMS[key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType ?? ''] ?? [];
  const { payload } = await jwtVerify(token, key, { algorithms }).catch((error: unknown) => {
    throw new AppError(
      'invalid-input',
      `The host's answer does not verify against the feed's key: ${messageOf(error)}`,
    );
  });
  if (payload.accepted !== true) {
    const reason =
      [payload.failureReason, payload.error].find((each) => typeof each === 'string') ??
      'It gave no reason.';
    throw new AppError('unsupported', `The host did not accept the claim. ${reason}`);
  }
  if (payload.guid !== undefined && payload.guid !== guid)
    throw new AppError('invalid-input', "The host's answer is about another show.");
  return { title: channel.title, guid };
}

function keyOf(pub: string): KeyObject {
  try {
    const key = Buffer.from(pub.replace(/-----[A-Z ]+-----/g, ''), 'base64');
    return createPublicKey({ key, format: 'der', type: 'spki' });
  } catch {
    throw new AppError(
      'invalid-input',
      "The key in the feed's podcast:verify element cannot be read.",
    );
  }
}

/** Listens on loopback, under a path that nobody else can guess. */
async function receiveToken(
  given: AbortSignal,
  onListening: (consumer: string) => void,
): Promise<string> {
  const secret = randomUUID();
  const server = createServer((request, response) => {
    const [pathname = '', query] = (request.url ?? '').split(/\?(.*)/);
    const token = pathname.startsWith(`/${secret}`)
      ? new URLSearchParams(query).get('token')
      : null;
    const headers = { 'content-type': 'text/plain; charset=utf-8', connection: 'close' };
    const thanks = 'Podferry has the answer. You can close this page.';
    if (token === null) response.writeHead(404, headers).end('Not found');
    else response.writeHead(200, headers).end(thanks, () => server.emit('token', token));
  });
  const deadline = AbortSignal.timeout(WAIT_MS);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const received = once(server, 'token', { signal: AbortSignal.any([given, deadline]) });
    onListening(`http://127.0.0.1:${(server.address() as AddressInfo).port}/${secret}`);
    return (await received)[0] as string;
  } catch (error) {
    throw deadline.aborted ? new AppError('network', 'No answer came within ten minutes.') : error;
  } finally {
    server.close().closeAllConnections();
  }
}
