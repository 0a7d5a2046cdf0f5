/** The text if it is an http or https address, which alone may become a link. */
export function webAddress(text: string | null | undefined): string | null {
  const address = text?.trim() ?? '';
  return /^https?:\/\/\S/i.test(address) ? address : null;
}
