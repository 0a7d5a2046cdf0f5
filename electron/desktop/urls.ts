export const SCHEME = 'app';
export const INTERFACE_URL = `${SCHEME}://podferry/`;

/** The route of one of our own addresses, or null for any other address. */
export function routeOf(address: string): string | null {
  return address.startsWith(INTERFACE_URL) ? new URL(address).pathname.slice(1) : null;
}

/** Links come from feeds, and other schemes can start programs or open files. */
export function canOpenExternally(address: string): boolean {
  return URL.canParse(address) && /^(https?|mailto):$/.test(new URL(address).protocol);
}
