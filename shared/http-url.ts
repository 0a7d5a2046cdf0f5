/** The text if it is an http or https URL. No other scheme may become a link. */
export function httpUrlOrNull(text: string | null | undefined): string | null {
  const url = text?.trim() ?? '';
  return /^https?:\/\/\S/i.test(url) ? url : null;
}
