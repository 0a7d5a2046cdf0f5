import { z } from 'zod';
import type { FreesoundPage, SearchOptions } from '#shared/contract/extras/sounds.ts';
import type { ValidInputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { formatDuration } from '#shared/format.ts';
import { HttpError } from '../../../platform/net/errors.ts';
import type { Uses } from '../../../platform/services.ts';
import { tryJson } from '../../../platform/text/json.ts';
import { describeLicense } from './licenses.ts';
import { offerSound } from './previews.ts';

type Needs = Uses<'config' | 'secrets' | 'events'>;
const PAGE_SIZE = 30;
const MAX_REPLY_BYTES = 2e6;
const LICENSE_FILTERS: Record<SearchOptions['license'], string> = {
  any: '',
  commercial: 'license:("Creative Commons 0" OR "Attribution")',
  cc0: 'license:"Creative Commons 0"',
};

const text = z.string().transform((value) => value.replace(/\s+/g, ' ').trim().slice(0, 300));
const httpUrl = z
  .string()
  .max(2000)
  .regex(/^https?:\/\/\S+$/i);
const soundSchema = z.object({
  name: text,
  username: text,
  license: text.catch(''),
  url: httpUrl.nullable().catch(null),
  duration: z.number().nonnegative().nullable().catch(null),
  previews: z.object({ 'preview-hq-mp3': httpUrl }),
});
const replySchema = z.object({
  count: z.int().nonnegative(),
  results: z.array(soundSchema.nullable().catch(null)).max(150),
});

/** A key belongs to the origin that it was entered for, so a new URL is never sent the old key. */
function serviceOf({ config }: Needs): { base: string; origin: string; secret: string } | null {
  const base = config.values.freesound_url.replace(/\/+$/, '');
  if (!URL.canParse(base)) return null;
  const { origin } = new URL(base);
  return { base, origin, secret: `freesound:${origin}` };
}

function requireService(services: Needs): NonNullable<ReturnType<typeof serviceOf>> {
  const service = serviceOf(services);
  if (service) return service;
  throw new AppError('unsupported', 'Freesound is off. Give its URL in the settings.');
}

export function freesoundStatus(services: Needs): { isOn: boolean; hasKey: boolean } {
  const service = serviceOf(services);
  return {
    isOn: service !== null,
    hasKey: service !== null && services.secrets.has(service.secret),
  };
}

export async function setFreesoundKey(services: Needs, typed: string | null): Promise<void> {
  const service = requireService(services);
  const key = typed?.trim().replace(/^Token\s+/i, '') ?? null;
  if (key !== null && !/^[\w-]+$/.test(key))
    throw new AppError('invalid-input', 'A Freesound key is one run of letters and digits.');
  await services.secrets.set(service.secret, key);
  services.events.changed('sounds.changed');
}

function explain(error: unknown): never {
  if (error instanceof HttpError && error.status === 401) {
    const advice = 'Choose "Change the key", and paste the API key, not the client id.';
    throw new AppError('http', `Freesound does not accept your key. ${advice}`);
  }
  if (error instanceof HttpError && error.status === 429) {
    const wait = error.retryAfterMs ? `in ${formatDuration(error.retryAfterMs / 1000)}` : 'later';
    const limit = 'A key may search 60 times a minute and 2,000 times a day.';
    throw new AppError('http', `Freesound wants fewer requests. ${limit} Try again ${wait}.`);
  }
  throw error;
}

function readReply(body: Buffer): z.infer<typeof replySchema> {
  const { data } = replySchema.safeParse(tryJson(body.toString()));
  if (data) return data;
  const advice = 'Check its URL in the settings.';
  throw new AppError('http', `Freesound's answer is not a list of sounds. ${advice}`);
}

export async function searchFreesound(
  services: Uses<'config' | 'secrets' | 'events' | 'http'>,
  { words, page, license, longestSeconds, sort }: ValidInputOf<'freesound.search'>,
  signal: AbortSignal,
): Promise<FreesoundPage> {
  const service = requireService(services);
  const key = await services.secrets.get(service.secret);
  if (key === null) throw new AppError('invalid-input', 'Enter your Freesound key first.');
  const length = longestSeconds === null ? '' : `duration:[0 TO ${longestSeconds}]`;
  const filter = `${LICENSE_FILTERS[license]} ${length}`.trim();
  const query = new URLSearchParams({
    query: words,
    page: String(page),
    page_size: String(PAGE_SIZE),
    sort,
    fields: 'id,name,url,username,license,duration,previews',
    ...(filter && { filter }),
  });
  const { body } = await services.http
    .fetch({
      url: `${service.base}/apiv2/search/?${query.toString()}`,
      maxBytes: MAX_REPLY_BYTES,
      credentials: { origin: service.origin, headers: { authorization: `Token ${key}` } },
      signal,
    })
    .catch(explain);
  const { count, results } = readReply(body);
  const sounds = results
    .filter((result) => result !== null)
    .map(({ name, username: author, url, duration, previews, license: given }) => {
      const inWords = describeLicense(given);
      const license = given ? `${inWords.name} (${given})` : 'Not stated';
      const credit = { title: name, author, license, url };
      const id = offerSound(services, previews['preview-hq-mp3'], credit);
      return { id, name, author, seconds: duration, license: inWords };
    });
  return { total: count, page, pages: Math.ceil(count / PAGE_SIZE), sounds };
}
