export const SCHEME = 'app';
export const INTERFACE_URL = `${SCHEME}://podferry/`;

/** The route of one of our own URLs, or null for any other URL. */
export function routeOf(url: string): string | null {
  return url.startsWith(INTERFACE_URL) ? new URL(url).pathname.slice(1) : null;
}

/** Links come from feeds, and other schemes can start programs or open files. */
export function canOpenExternally(url: string): boolean {
  return URL.canParse(url) && /^(https?|mailto):$/.test(new URL(url).protocol);
}
