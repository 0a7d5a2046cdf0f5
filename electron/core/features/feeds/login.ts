import { unescape } from 'node:querystring';
import type { FeedLogin } from '#shared/contract/feeds.ts';
import type { HttpRequest } from '../../platform/net/http-client.ts';
import type { Uses } from '../../platform/services.ts';
import { escapeLogin } from '../../platform/text/url-login.ts';
import * as showStore from '../../store/shows.ts';

export type Credentials = NonNullable<HttpRequest['credentials']>;

const secretName = (showId: string): string => `show:${showId}`;

/** Takes a user name and password out of a URL, so that they are stored and shown nowhere else. */
export function splitLogin(
  typedUrl: string,
  login?: FeedLogin,
): { url: string; credentials: Credentials | undefined } {
  const escaped = escapeLogin(typedUrl);
  if (!URL.canParse(escaped)) return { url: typedUrl, credentials: undefined };
  const url = new URL(escaped);
  const username = login?.username || unescape(url.username);
  const password = login?.password || unescape(url.password);
  url.username = url.password = '';
  const headers = Object.fromEntries(
    Object.entries(login?.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]),
  );
  if (username !== '' || password !== '') {
    headers.authorization = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  }
  return {
    url: url.href,
    credentials: Object.keys(headers).length > 0 ? { origin: url.origin, headers } : undefined,
  };
}

/** Credentials stay bound to the origin that they were given for (see `sharesLogin`), wherever the feed moves. */
export async function showCredentials(
  { secrets }: Uses<'secrets'>,
  show: { id: string; has_login: number },
): Promise<Credentials | undefined> {
  const stored = show.has_login ? await secrets.get(secretName(show.id)) : null;
  return stored === null ? undefined : (JSON.parse(stored) as Credentials);
}

export async function saveCredentials(
  { db, secrets }: Uses<'db' | 'secrets'>,
  showId: string,
  credentials: Credentials | undefined,
): Promise<void> {
  await secrets.set(secretName(showId), credentials ? JSON.stringify(credentials) : null);
  showStore.update(db, showId, { has_login: Number(credentials !== undefined) });
}
