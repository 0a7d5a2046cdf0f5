import { AppError } from '#shared/errors.ts';
import {
  normaliseChapters,
  type Chapter,
  type FoundChapter,
} from '../../platform/media/chapters/model.ts';
import { decodeText } from '../../platform/text/decode.ts';
import { parseEditedJson } from '../../platform/text/json.ts';
import { parseBoolean, parseSeconds } from '../../platform/text/values.ts';

const SUBJECT = 'The chapters file';

/** Reads a `podcast:chapters` file. An entry without a usable start is skipped. */
export function readJsonChapters(bytes: Buffer): Chapter[] {
  const root = parseEditedJson(decodeText(bytes), SUBJECT, 'invalid-input');
  const list = Array.isArray(root) ? root : fieldsOf(root).chapters;
  if (!Array.isArray(list)) throw new AppError('invalid-input', `${SUBJECT} lists no chapters.`);
  return normaliseChapters(list.map(fieldsOf).map(readChapter));
}

function readChapter(fields: Record<string, unknown>): FoundChapter {
  return {
    startSeconds: parseSeconds(textOf(fields.startTime)) ?? Number.NaN,
    endSeconds: parseSeconds(textOf(fields.endTime)),
    title: textOf(fields.title),
    url: textOf(fields.url),
    imageUrl: textOf(fields.img),
    toc: parseBoolean(textOf(fields.toc)) ?? true,
  };
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? { ...value } : {};
}

function textOf(value: unknown): string {
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : '';
}
