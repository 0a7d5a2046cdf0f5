import { AppError } from '#shared/errors.ts';
import { parseEditedJson } from '../../platform/text/json.ts';
import { attachedText } from './attached-text.ts';

const TYPES: [looks: RegExp, extension: string, type: string][] = [
  [/^WEBVTT/, 'vtt', 'text/vtt'],
  [/^\d+\s+\d+:\d\d:\d\d[,.]\d+\s*-->/, 'srt', 'application/x-subrip'],
  [/^(\/\/.*\n)*\s*(\[\s*)?\{\s*["'/]/, 'json', 'application/json'],
  [/^</, 'html', 'text/html'],
];
const DOCUMENT = /^(%PDF-|\{\\rtf)/;

/** Tells a transcript's type by its content, and gives its text as apps expect it. */
export function readTranscript(
  bytes: Buffer,
  name: string,
): { text: string; extension: string; type: string } {
  const text = attachedText(bytes, name).replace(/\r\n?/g, '\n').trimStart();
  if (text === '') throw new AppError('invalid-input', `${name} is empty.`);
  if (text.includes('\0') || DOCUMENT.test(text))
    throw new AppError(
      'invalid-input',
      `${name} is not a transcript that apps can show. Save it as WebVTT, SRT, JSON, HTML or plain text.`,
    );
  const [, extension = 'txt', type = 'text/plain'] =
    TYPES.find(([looks]) => looks.test(text)) ?? [];
  // Podcast apps accept no comments or trailing commas.
  if (extension === 'json')
    return { text: JSON.stringify(parseEditedJson(text, name, 'invalid-input')), extension, type };
  return { text, extension, type };
}
