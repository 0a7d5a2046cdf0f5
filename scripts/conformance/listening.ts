import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ffmpeg from '@ffmpeg-installer/ffmpeg';
import { readJsonChapters } from '../../electron/core/formats/chapters/json.ts';
import { readCues, readTranscript } from '../../electron/core/formats/transcripts/read.ts';
import { readFileChapters } from '../../electron/core/platform/media/chapters/embedded.ts';
import type { Case } from './score.ts';

/** What marks a timed cue in each format. The expected counts come from a plain search for it. */
const CUE_MARKS: Record<string, RegExp> = {
  '.vtt': /-->/g,
  '.srt': /-->/g,
  '.json': /"(body|text)"\s*:/g,
  '.html': /<time>/g,
};

function filesIn(...folder: string[]): { name: string; file: string }[] {
  return readdirSync(path.join(...folder)).map((name) => ({
    name,
    file: path.join(...folder, name),
  }));
}

const count = (bytes: Buffer, mark: RegExp): number => bytes.toString().match(mark)?.length ?? 0;
const lettersOf = (parts: { text: string }[]): number =>
  parts
    .map(({ text }) => text)
    .join('')
    .replace(/[\s\p{Cc}]/gu, '').length;

export function transcriptCases(corpus: string): Case[] {
  return filesIn(corpus, 'pc20', 'transcripts').map(({ name, file }) => {
    const bytes = readFileSync(file);
    const cues = readCues({ bytes });
    const lines = readTranscript({ bytes });
    const timed = cues.filter(({ startSeconds }) => startSeconds !== null);
    const namesSpeakers = count(bytes, /<v[ .]|"speaker"|<cite>|\d\s+^[A-Z][\w ]+: /gm) > 0;
    return {
      name,
      comparisons: [
        {
          field: 'cues',
          expected: count(bytes, CUE_MARKS[path.extname(name)] ?? /$^/g),
          actual: timed.length,
        },
        { field: 'letters', expected: lettersOf(cues), actual: lettersOf(lines) },
        {
          field: 'speakers',
          expected: namesSpeakers,
          actual: lines.some(({ speaker }) => speaker),
        },
        {
          field: 'ends within four hours',
          expected: true,
          actual: (timed.at(-1)?.startSeconds ?? 0) < 14_400,
        },
      ],
    };
  });
}

/** For audio, ffmpeg's reading is the expected one. */
export async function chapterCases(corpus: string): Promise<Case[]> {
  const lists = filesIn(corpus, 'pc20', 'chapters').map(({ name, file }) => {
    const bytes = readFileSync(file);
    const actual = readJsonChapters(bytes).length;
    return {
      name,
      comparisons: [{ field: 'chapters', expected: count(bytes, /"startTime"/g), actual }],
    };
  });
  const audio = filesIn(corpus, 'audio').map(async ({ name, file }) => {
    const { stderr } = spawnSync(ffmpeg.path, ['-hide_banner', '-i', file], { encoding: 'utf8' });
    const starts = [...stderr.matchAll(/Chapter #\d+:\d+: start ([\d.]+)/g)];
    const expected = starts.map(([, start]) => Math.round(Number(start))).sort((a, b) => a - b);
    const actual = (await readFileChapters({ file })).map(({ startSeconds }) =>
      Math.round(startSeconds),
    );
    return { name, comparisons: [{ field: 'chapter starts', expected, actual }] };
  });
  return [...lists, ...(await Promise.all(audio))];
}
