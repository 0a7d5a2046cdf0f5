export const isHttpUrl = (url: string | null | undefined): url is `${string}://${string}` =>
  /^https?:\/\/\S/i.test(url ?? '');

/** The text if it is an http or https URL. No other scheme may become a link. */
export function httpUrlOrNull(text: string | null | undefined): string | null {
  const url = text?.trim() ?? '';
  return isHttpUrl(url) ? url : null;
}
