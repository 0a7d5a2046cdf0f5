/** One spelling for each feed, from an address as people type or paste it. */
export function normaliseFeedAddress(typed: string): string {
  const text = typed.trim();
  const lacksScheme = /^(localhost|[\w-]+(\.[\w-]+)+)(:\d+)?(\/|\?|$)/.test(text);
  const address = lacksScheme ? `https://${text}` : text;
  if (!URL.canParse(address)) return text;
  const url = new URL(address);
  url.hash = '';
  return url.href;
}
