const TRUE_WORDS = /^(true|yes|y|t|1|on|explicit)$/i;
const FALSE_WORDS = /^(false|no|n|f|0|off|clean|none)$/i;
const UNIT_SECONDS: [unit: RegExp, seconds: number][] = [
  [/^(d|days?)$/, 86_400],
  [/^(h|hrs?|hours?|std|stunden?|heures?|horas?)$/, 3600],
  [/^(m|mn|mins?|minut\w*|')$/, 60],
  [/^(s|secs?|sek|se[cgk]\w+|")$/, 1],
];
const MAX_VALUE_LENGTH = 100;

export function parseBoolean(text: string): boolean | null {
  if (TRUE_WORDS.test(text)) return true;
  return FALSE_WORDS.test(text) ? false : null;
}

/** Takes a decimal comma too. */
export function parseNumber(text: string): number | null {
  if (text.length > MAX_VALUE_LENGTH || !/^[+-]?(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text))
    return null;
  const value = Number(text.replace(',', '.'));
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : null;
}

/** Not negative; thousands may be grouped. */
export function parseCount(text: string): number | null {
  const value = parseNumber(/^\d{1,3}([ ,.]\d{3})+$/.test(text) ? text.replace(/\D/g, '') : text);
  return value !== null && value >= 0 && Number.isInteger(value) ? value : null;
}

/** Seconds, from `3723`, `62:03`, `1:02:03.5`, `1h 2m 3s` or `PT1H2M3S`. */
export function parseSeconds(written: string): number | null {
  if (written.length > MAX_VALUE_LENGTH) return null;
  const text = written
    .trim()
    .toLowerCase()
    .replace(/^(\d+)\.(\d\d)\.(\d\d)$/, '$1:$2:$3');
  const seconds = fromClock(text) ?? fromUnits(text);
  return seconds === null || seconds > Number.MAX_SAFE_INTEGER
    ? null
    : Math.round(seconds * 1000) / 1000;
}

function fromClock(text: string): number | null {
  // A fourth part counts frames.
  const clock = /^:?((?:\d+\s*:\s*){0,2}\d+(?:[.,]\d+)?)(?::\d\d|(?<=:\d+)\s*(?:h|min))?$/.exec(
    text,
  )?.[1];
  return (
    clock?.split(':').reduce((sum, part) => sum * 60 + Number(part.replace(',', '.')), 0) ?? null
  );
}

function fromUnits(text: string): number | null {
  let total: number | null = null;
  let lastUnit = 0;
  const rest = text
    .replace(/^pt?(?=\d)/, '')
    .replace(/(?<=\dd)t/, '')
    .replace(
      /(\d+(?:[.,]\d+)?)\s*([a-z]+|['"])?\.?[\s,]*(?:and\s)?/g,
      (match, amount: string, unit?: string) => {
        // In "1h30" the last number has the next smaller unit.
        const seconds =
          unit === undefined ? lastUnit / 60 : UNIT_SECONDS.find(([name]) => name.test(unit))?.[1];
        if (seconds === undefined || seconds < 1) return match;
        lastUnit = seconds;
        total = (total ?? 0) + Number(amount.replace(',', '.')) * seconds;
        return '';
      },
    );
  return rest === '' ? total : null;
}
