import type { EpisodeFacts, Part } from './facts.ts';
import { valueOf } from './render.ts';
import { checkLength, parseToken, TemplateError, TOKENS, type TemplatePart } from './template.ts';

export const DEFAULT_SPOKEN_TEMPLATE = '{podcast}. {title}. {part}.';

/** The editor offers these. The other tokens of a file name work too, except `{order}` and `{ext}`. */
export const SPOKEN_TOKENS = {
  podcast: TOKENS.podcast,
  title: TOKENS.title,
  part: '“Part 2 of 5”, where the episode is split',
  chapter: "The chapter's title, where the episode is split by chapter",
  track: "The feed's episode number",
  season: TOKENS.season,
  author: TOKENS.author,
  date: 'The publication date',
};

const SUBJECT = 'announcement';
const MAX_VALUE_LENGTH = 200;
export const MAX_SPOKEN_LENGTH = 800;

type SpokenPart = TemplatePart | { token: 'part' } | { token: 'chapter' };

export interface SpokenSubject {
  facts: EpisodeFacts;
  part: Part | null;
  chapter?: string | null;
}

/** The template's phrases, each up to its punctuation. */
export function parseSpokenTemplate(source: string): SpokenPart[][] {
  checkLength(source, SUBJECT);
  const phrases: SpokenPart[][] = [[]];
  const pieces = /\{[^{}]*\}|[{}]|[.,;:!?。，、]+\s*|[^{}.,;:!?。，、]+/g;
  for (const { 0: text, index } of source.matchAll(pieces)) {
    phrases.at(-1)?.push(parsePiece(text, index));
    if (/^[.,;:!?。，、]/.test(text)) phrases.push([]);
  }
  if (!/[\p{L}\p{N}]/u.test(source))
    throw new TemplateError('Nothing to say', 0, source.length, SUBJECT);
  return phrases;
}

function parsePiece(text: string, start: number): SpokenPart {
  const refuse = (problem: string): TemplateError =>
    new TemplateError(problem, start, start + text.length, SUBJECT);
  if (text === '{') throw refuse('Unclosed "{"');
  if (text === '}') throw refuse('Stray "}"');
  if (text === '{part}') return { token: 'part' };
  if (text === '{chapter}') return { token: 'chapter' };
  if (/^\{(part|chapter):/.test(text)) throw refuse(`A format that ${text} does not take`);
  if (/^\{(order|ext)[:}]/.test(text)) throw refuse(`A token for file names only, ${text},`);
  return text.startsWith('{') ? parseToken(text, start, SUBJECT) : text;
}

/**
 * What is said, or an empty text. A phrase goes when the episode has none of its values, so
 * "Episode {track}." leaves no stray word.
 */
export function spokenText(template: string, subject: SpokenSubject): string {
  const phrases = parseSpokenTemplate(template).map((parts) => {
    const texts = parts.map((part) => (typeof part === 'string' ? part : said(part, subject)));
    const values = texts.filter((_, at) => typeof parts[at] !== 'string');
    return values.length > 0 && values.every((value) => value === '') ? '' : texts.join('');
  });
  const text = phrases.join('').replace(/([.!?。])\.(?=\s|$)/g, '$1');
  return plainWords(text, MAX_SPOKEN_LENGTH) || plainWords(subject.facts.title, MAX_VALUE_LENGTH);
}

function said(token: Exclude<SpokenPart, string>, { facts, part, chapter }: SpokenSubject): string {
  if (token.token === 'part') return part ? `Part ${part.number} of ${part.count}` : '';
  const value = token.token === 'chapter' ? chapter : valueOf(token, facts);
  return plainWords(value ?? '', MAX_VALUE_LENGTH);
}

/**
 * Keeps words, numbers and ordinary punctuation. Every voice has commands of its own, made of
 * brackets, backslashes or control characters, and reads an emoji's name out.
 */
export function plainWords(text: string, maxLength: number): string {
  const plain = text
    .slice(0, maxLength * 10)
    .replace(/[\p{Default_Ignorable_Code_Point}\p{Me}™®©]/gu, '')
    .normalize('NFKC')
    .replace(/[‘’ʼ]/g, "'")
    .replace(/\s[\p{Pd}|·•]+\s/gu, ', ')
    .replace(/\p{Pd}/gu, '-')
    .replace(/⁄/g, '/')
    .replace(/[^\p{L}\p{M}\p{N}\p{Sc}\p{Terminal_Punctuation}'%&+=@/°-]+/gu, ' ')
    .replace(/([^\p{L}\p{M}\p{N}+])\1+/gu, '$1')
    .replace(/ (?=\p{Terminal_Punctuation}+(?: |$))/gu, '')
    .replace(/^[\s\p{Terminal_Punctuation}-]+/u, '')
    .trim();
  if (!/[\p{L}\p{N}]/u.test(plain)) return '';
  if (plain.length <= maxLength) return plain;
  const lastSpace = plain.lastIndexOf(' ', maxLength);
  return plain.slice(0, lastSpace > maxLength / 2 ? lastSpace : maxLength).replace(/\p{Cs}$/u, '');
}
