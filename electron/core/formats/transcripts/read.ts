import type { TranscriptLine } from '#shared/contract/listening.ts';
import { AppError } from '#shared/errors.ts';
import { charsetOf, decodeLabelled } from '../../platform/text/decode.ts';
import { hasHtmlTags } from '../../platform/text/html.ts';
import { captionCues, htmlCues, jsonCues, textCues, TIMING, type Cue } from './formats.ts';

const MAX_LINES = 50_000;
const FULL_LINE = { characters: 200, seconds: 15 };
const PAUSE_SECONDS = 2;
const SENTENCE_END = /[.!?…。！？]["'”’)」]?$/;
const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}、。]/u;

export interface TranscriptFile {
  bytes: Uint8Array;
  /** Only its charset counts. Servers and feeds often name the wrong format, so the content decides. */
  type?: string;
}

export function readCues({ bytes, type }: TranscriptFile): Cue[] {
  const text = decodeLabelled(Buffer.from(bytes), [charsetOf(type)])
    .text.replace(/\r\n?/g, '\n')
    .trim();
  if (/^%PDF-|^PK\p{Cc}|\0/u.test(text))
    throw new AppError('unsupported', 'The transcript is not VTT, SRT, JSON, HTML or text.');
  if (/^(\/[/*]|\{\s*["/}]|\[\s*[{\]])/.test(text)) return jsonCues(text);
  if (text.startsWith('WEBVTT') || text.split('\n', 50).some((line) => TIMING.test(line)))
    return captionCues(text);
  return hasHtmlTags(text) ? htmlCues(text) : textCues(text);
}

/** Reads VTT, SRT, JSON, HTML or text into lines of about a sentence, each with its speaker. */
export function readTranscript(file: TranscriptFile): TranscriptLine[] {
  const lines: TranscriptLine[] = [];
  let speaker: string | null = null;
  const cues = readCues(file);
  // Some files have a cue for every space. In those, only such cues separate words.
  const hasOwnSpaces = cues.filter(({ text }) => text === ' ').length > cues.length / 5;
  let isAfterSpace = false;
  for (const cue of cues) {
    speaker = tidy(cue.speaker ?? '').replace(/\s*:$/, '') || speaker;
    const text = tidy(cue.text);
    const last = lines.at(-1);
    if (text !== '' && last && last.speaker === speaker && continues(last, cue)) {
      const touches =
        (hasOwnSpaces && !isAfterSpace && !cue.text.startsWith(' ')) ||
        /^[,.!?;:]+$/.test(text) ||
        (UNSPACED.test(last.text.slice(-1)) && UNSPACED.test(text.charAt(0)));
      last.text += touches ? text : ` ${text}`;
      last.endSeconds = cue.endSeconds;
    } else if (text !== '') {
      lines.push({ startSeconds: cue.startSeconds, endSeconds: cue.endSeconds, speaker, text });
    }
    isAfterSpace = cue.text.endsWith(' ');
  }
  if (lines.length === 0) throw new AppError('invalid-input', 'The transcript holds no text.');
  if (lines.length > MAX_LINES)
    throw new AppError('too-large', `The transcript has more than ${MAX_LINES} lines.`);
  return lines.map((line, at) => ({
    ...line,
    endSeconds:
      line.startSeconds === null ? null : (line.endSeconds ?? lines[at + 1]?.startSeconds ?? null),
  }));
}

const tidy = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

function continues(line: TranscriptLine, { startSeconds, text }: Cue): boolean {
  if (line.startSeconds === null || line.endSeconds === null || startSeconds === null) return false;
  if (/^[,.!?;:]+$/.test(text)) return line.text.length < FULL_LINE.characters * 2;
  return (
    !SENTENCE_END.test(line.text) &&
    line.text.length < FULL_LINE.characters &&
    startSeconds >= line.startSeconds &&
    startSeconds - line.startSeconds < FULL_LINE.seconds &&
    startSeconds - line.endSeconds < PAUSE_SECONDS
  );
}
