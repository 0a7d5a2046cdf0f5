import { extensionOf, MEDIA_EXTENSIONS } from '../audio-formats.ts';
import { AppError } from '../errors.ts';

export const TOKENS = {
  podcast: "The show's title",
  podcast_short: "The show's title, cut to 30 characters",
  title: "The episode's title",
  track: "The feed's episode number; {track:03} pads it",
  episode_number: 'The same as {track}',
  index: 'A chronological number that never changes; {index:03} pads it',
  order:
    'A number that keeps a show in order on the device; {order:track} prefers the feed’s number, and {order:date} the date',
  season: 'The season number',
  author: 'The author',
  date: 'The publication date in UTC; {date:%Y-%m} formats it',
  local_date: "The publication date in the publisher's time zone; {local_date:%Y-%m} formats it",
  ext: "The file's extension",
} as const;

export type TokenName = keyof typeof TOKENS;
export type TemplatePart = string | { token: TokenName; format: string | null };

/** The parts of each folder, then those of the file's stem. The extension is always added. */
export type Template = TemplatePart[][];

export type OrderBasis = 'index' | 'track' | 'date';

const MAX_TEMPLATE_LENGTH = 500;
const NUMBER_TOKENS: readonly TokenName[] = ['track', 'episode_number', 'index', 'season'];
const DATE_DIRECTIVE = /%[-_0]?([AaBbCcDdeFHhIjkLlMmPpRrSsTUuvWwXxYyZz%])?/g;

export class TemplateError extends AppError {
  /** Offsets of the offending text. */
  readonly start: number;
  readonly end: number;

  constructor(problem: string, start: number, end: number, subject = 'filename') {
    super('invalid-profile', `${problem} at position ${start + 1} of the ${subject} template.`);
    this.start = start;
    this.end = end;
  }
}

export function checkLength(source: string, subject?: string): void {
  if (source.trim() === '') throw new TemplateError('An empty text', 0, source.length, subject);
  if (source.length > MAX_TEMPLATE_LENGTH) {
    const problem = `More than ${MAX_TEMPLATE_LENGTH} characters`;
    throw new TemplateError(problem, MAX_TEMPLATE_LENGTH, source.length, subject);
  }
}

export function parseTemplate(source: string): Template {
  checkLength(source);
  const folders: Template = [];
  let parts: TemplatePart[] = [];
  let segmentStart = 0;
  for (const { 0: text, index } of source.matchAll(/\{[^{}]*\}|[^{}/]+|[{}/]/g)) {
    if (text === '{') throw new TemplateError('Unclosed "{"', index, index + 1);
    if (text === '}') throw new TemplateError('Stray "}"', index, index + 1);
    if (text !== '/') {
      parts.push(text.startsWith('{') ? parseToken(text, index) : text);
      continue;
    }
    if (/^\s*\.[.\s]*$/.test(source.slice(segmentStart, index))) {
      throw new TemplateError('A folder named only with dots', segmentStart, index);
    }
    if (parts.length > 0) folders.push(parts);
    parts = [];
    segmentStart = index + 1;
  }
  const stem = withoutExtension(parts);
  if (stem.every((part) => typeof part === 'string' && /^[.\s]*$/.test(part))) {
    throw new TemplateError(
      'No file name',
      Math.min(segmentStart, source.length - 1),
      source.length,
    );
  }
  return [...folders, stem];
}

/** What the `{order}` in a template's file name starts from, or null if it has none. */
export function orderBasisOf(template: Template): OrderBasis | null {
  for (const part of template.at(-1) ?? []) {
    if (typeof part !== 'string' && part.token === 'order')
      return (part.format ?? 'index') as OrderBasis;
  }
  return null;
}

export function parseToken(text: string, start: number, subject?: string): TemplatePart {
  const refuse = (problem: string): TemplateError =>
    new TemplateError(problem, start, start + text.length, subject);
  const [name = '', ...rest] = text.slice(1, -1).split(':');
  const format = rest.length > 0 ? rest.join(':') : null;
  if (!Object.hasOwn(TOKENS, name)) throw refuse(`Unknown token ${text}`);
  const token = name as TokenName;
  if (format === null) return { token, format };

  if (token === 'date' || token === 'local_date') {
    if (format === '') throw refuse(`Empty date format in ${text}`);
    for (const { 0: found, 1: directive, index } of format.matchAll(DATE_DIRECTIVE)) {
      const written = format.slice(index, index + found.length + 1);
      if (directive === undefined) throw refuse(`Unknown date field "${written}" in ${text}`);
    }
  } else if (token === 'order') {
    if (format !== 'track' && format !== 'date')
      throw refuse(`Unknown format in ${text} (write {order}, {order:track} or {order:date})`);
  } else if (!NUMBER_TOKENS.includes(token)) {
    throw refuse(`{${token}} takes no format, but ${text} has one`);
  } else if (!/^0?([1-9]|10)$/.test(format)) {
    throw refuse(`Bad padding in ${text} (write it like {${token}:03}, up to 10 digits)`);
  }
  return { token, format };
}

/** A spelled-out `.mp3` goes too, or an M4A episode would be named as an MP3. */
function withoutExtension(parts: TemplatePart[]): TemplatePart[] {
  const last = parts.at(-1);
  if (typeof last === 'object') return last.token === 'ext' ? parts.slice(0, -1) : parts;
  if (last === undefined || !MEDIA_EXTENSIONS.has(extensionOf(last.trimEnd()))) return parts;
  return parts.with(-1, last.slice(0, last.lastIndexOf('.')));
}
