import { decodeHTML } from 'entities';
import { Parser } from 'htmlparser2';
import type { TranscriptLine } from '#shared/contract/listening.ts';
import { AppError } from '#shared/errors.ts';
import { parseEditedJson } from '../../platform/text/json.ts';
import { parseSeconds } from '../../platform/text/values.ts';

/** As the file has it: as short as one word, and with a speaker only where one is named. */
export type Cue = TranscriptLine;

export const TIMING = /^\s{0,20}(\d[\d:.,]{0,20})\s{0,20}-->\s{0,20}(\d[\d:.,]{0,20})/;
/** Up to four words, none of which starts in lower case: "Note that: " is no speaker. */
const SPEAKER =
  /^\s{0,20}((?:[\p{Lu}\p{Lo}][\p{L}\p{M}\d_.'’-]{0,30})(?: [\p{Lu}\p{Lo}\d][\p{L}\p{M}\d_.'’-]{0,30}){0,3})(?::\s|：)/u;
const LEADING_TIME = /^\s{0,20}[[(]?(\d{1,3}(?::\d\d){1,2}(?:[.,]\d{1,3})?)[\])]?(?:\s|$)/;
const BLOCKS = /^(p|div|li|br|tr|h[1-6]|blockquote|cite|time)$/;
const UNSPOKEN = /^(script|style|title|template|noscript|iframe|nav)$/;

function withSpeaker(text: string): Pick<Cue, 'speaker' | 'text'> {
  const [prefix = '', speaker = null] = SPEAKER.exec(text) ?? [];
  return { speaker, text: text.slice(prefix.length) };
}

/** VTT and SRT. A cue starts at its timing line, so missing or doubled blank lines do no harm. */
export function captionCues(text: string): Cue[] {
  const blocks: { timing: RegExpExecArray; lines: string[] }[] = [];
  let open: string[] | null = null;
  for (const line of text.split('\n')) {
    const timing = TIMING.exec(line);
    if (timing) {
      if (/^\d+$/.test(open?.at(-1)?.trim() ?? '')) open?.pop();
      blocks.push({ timing, lines: (open = []) });
    } else if (line.trim() !== '') open?.push(line);
    else if (open?.length) open = null;
  }
  const hasVoices = /<v[ .]/.test(text);
  return blocks.flatMap(({ timing: [, start = '', end = ''], lines }) =>
    lines
      .join(' ')
      .split(/(?=<v[ .])/)
      .map((part) => {
        const voice = /^<v(?:\.[^\s<>]{1,200})? ([^<>]{1,200})>/.exec(part)?.[1];
        const words = decodeHTML(part.replace(/<\/?[a-z\d][^<>]{0,300}>|\{\\an\d\}/gi, ''));
        return {
          startSeconds: parseSeconds(start),
          endSeconds: parseSeconds(end),
          ...(hasVoices
            ? { speaker: voice ? decodeHTML(voice) : null, text: words }
            : withSpeaker(words)),
        };
      }),
  );
}

/** The namespace's segments, or the `start`, `end` and `text` that other tools write. */
export function jsonCues(text: string): Cue[] {
  const root = parseEditedJson(text, 'The transcript', 'invalid-input');
  const list = Array.isArray(root) ? root : (root as { segments?: unknown } | null)?.segments;
  if (!Array.isArray(list))
    throw new AppError('invalid-input', 'The transcript lists no segments.');
  const segments = list.map((entry: unknown) => Object(entry) as Record<string, unknown>);
  const textOf = (value: unknown): string =>
    typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  // Subtitle converters write a bare list in whole milliseconds.
  const inMilliseconds =
    Array.isArray(root) &&
    segments.every(({ start, end }) => Number.isInteger(start) && Number.isInteger(end)) &&
    segments.some(({ start, end }) => Number(end) - Number(start) > 300);
  const timeOf = (value: unknown): number | null => {
    const time = parseSeconds(textOf(value));
    return time !== null && inMilliseconds ? time / 1000 : time;
  };
  return segments.map((segment) => ({
    startSeconds: timeOf(segment.startTime ?? segment.start),
    endSeconds: timeOf(segment.endTime ?? segment.end),
    speaker: textOf(segment.speaker) || null,
    text: textOf(segment.body ?? segment.text),
  }));
}

/** `<cite>` and `<time>` describe the text that follows them. */
export function htmlCues(html: string): Cue[] {
  const cues: Cue[] = [];
  let speaker: string | null = null;
  let startSeconds: number | null = null;
  let text = '';
  let unspokenDepth = 0;
  function endBlock(closed?: string): void {
    if (closed === 'cite') speaker = text;
    else if (closed === 'time') startSeconds = parseSeconds(text.replace(/[[\]()]/g, ''));
    else if (text.trim() !== '') {
      const isBare = speaker === null && startSeconds === null;
      cues.push(isBare ? textCue(text) : { startSeconds, endSeconds: null, speaker, text });
      speaker = startSeconds = null;
    }
    text = '';
  }
  new Parser({
    onopentag(name) {
      if (UNSPOKEN.test(name)) unspokenDepth += 1;
      else if (BLOCKS.test(name)) endBlock();
    },
    ontext(words) {
      if (unspokenDepth === 0) text += words;
    },
    onclosetag(name) {
      if (UNSPOKEN.test(name)) unspokenDepth -= 1;
      else if (BLOCKS.test(name)) endBlock(name);
    },
  }).end(html);
  endBlock();
  return inheritTimes(cues);
}

function textCue(line: string): Cue {
  const [before = '', early] = LEADING_TIME.exec(line) ?? [];
  const { speaker, text } = withSpeaker(`${line.slice(before.length)} `);
  const [after = '', late] = (early ? null : LEADING_TIME.exec(text)) ?? [];
  const startSeconds = parseSeconds(early ?? late ?? '');
  return { startSeconds, endSeconds: null, speaker, text: text.slice(after.length) };
}

/** A time on a line of its own belongs to the words below it. */
function inheritTimes(cues: Cue[]): Cue[] {
  cues.forEach((cue, at) => {
    const next = cues[at + 1];
    if (next && cue.text.trim() === '') next.startSeconds ??= cue.startSeconds;
  });
  return cues;
}

/** A line at a time, taking up a leading `[1:02]` and `Name:`. */
export function textCues(text: string): Cue[] {
  return inheritTimes(text.split('\n').map(textCue));
}
