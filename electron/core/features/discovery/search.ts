import type { SearchResults } from '#shared/contract/discovery.ts';
import { AppError } from '#shared/errors.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { hideLogin } from '../../platform/text/url-login.ts';
import { registerCover } from './covers.ts';
import { directoriesOf, LOCAL_DIRECTORY, type Listing } from './directories.ts';
import { feedKey, subscriptionAt } from './feed-urls.ts';

type Merged = Listing & { directories: string[]; urls: string[] };

export async function searchDirectories(
  services: Uses<'home' | 'db' | 'config' | 'http' | 'art'>,
  words: string,
  signal: AbortSignal,
): Promise<SearchResults> {
  const answers = await Promise.all(
    directoriesOf(services).map(({ name, search }) =>
      search(hideLogin(words), signal).then(
        (listings) => ({ name, listings, failure: null }),
        (error: unknown) => ({ name, listings: [], failure: toFailure(error) }),
      ),
    ),
  );
  signal.throwIfAborted();
  const notices = answers.flatMap(({ name, failure }) =>
    failure ? `${name} could not be searched. ${failure.message}` : [],
  );
  if (notices.length === answers.length)
    throw new AppError(answers[0]?.failure?.code ?? 'network', notices.join('\n'));
  const shows = merge(answers).map((show) => ({
    title: show.title,
    author: show.author,
    url: show.url,
    art: registerCover(services.art, show.imageUrl, {
      publicOnly: show.directories.includes(LOCAL_DIRECTORY),
    }),
    episodeCount: show.episodeCount,
    latestAt: show.latestAt,
    showId: show.urls.map((url) => subscriptionAt(services.db, url)).find(Boolean)?.id ?? null,
    directories: show.directories,
  }));
  return { shows, notices };
}

/** Takes the directories in turns, so that the best matches of each come first. */
function merge(answers: readonly { name: string; listings: Listing[] }[]): Merged[] {
  const ranked = answers
    .flatMap(({ name, listings }) => listings.map((listing, rank) => ({ name, listing, rank })))
    .sort((a, b) => a.rank - b.rank);
  const merged: Merged[] = [];
  for (const { name, listing } of ranked) {
    let show = merged.find((each) => isSameShow(each, listing));
    if (!show) merged.push((show = { ...listing, directories: [], urls: [] }));
    show.url ??= listing.url;
    show.author ??= listing.author;
    show.imageUrl ??= listing.imageUrl;
    show.episodeCount ??= listing.episodeCount;
    show.latestAt ??= listing.latestAt;
    show.appleId ??= listing.appleId;
    if (listing.url !== null) show.urls.push(listing.url);
    if (!show.directories.includes(name)) show.directories.push(name);
  }
  return merged;
}

/** An Apple id alone is not trusted: another directory may put its own id in that field. */
function isSameShow(show: Merged, { url, appleId, title }: Listing): boolean {
  if (url !== null && show.urls.map(feedKey).includes(feedKey(url))) return true;
  const hasSameTitle = title.toLowerCase() === show.title.toLowerCase();
  return appleId !== null && appleId === show.appleId && hasSameTitle;
}

/** Where Apple withholds the feed or does not answer, another directory may know it. */
export async function feedOfAppleShow(
  services: Uses<'home' | 'config' | 'http'>,
  id: string,
  signal: AbortSignal,
  country: string | undefined,
): Promise<string> {
  let title: string | undefined;
  let problem: AppError | undefined;
  for (const { name, lookUpAppleId } of directoriesOf(services)) {
    try {
      const [listing] = (await lookUpAppleId?.(id, signal, country)) ?? [];
      if (listing?.url) return listing.url;
      title ??= listing?.title;
    } catch (error) {
      signal.throwIfAborted();
      const { code, message } = toFailure(error);
      problem ??= new AppError(code, `${name} could not look the link up. ${message}`);
    }
  }
  if (title === undefined)
    throw problem ?? new AppError('not-found', `Apple Podcasts has no show with the id ${id}.`);
  throw new AppError(
    'not-found',
    `Apple Podcasts gives no feed for "${title}". Look for one on the show's own site.`,
  );
}
