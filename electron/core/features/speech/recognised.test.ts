import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { programsSkipReason } from '#testing/programs.ts';
import { ffmpeg, listen, sound } from '#testing/sound.ts';
import { diffOf, stockedLibrary } from '#testing/stocked-library.ts';

const noSphinx = programsSkipReason('pocketsphinx_batch');
const noEspeak = programsSkipReason('espeak-ng');
const MODEL = '/usr/share/pocketsphinx/model/en-us';
const LAST_PART_SECONDS = 20;

const SAID = 'morning news how to build a garden part two of two';

/** 576 sentences to choose from. Free dictation gets some words of a synthetic voice wrong. */
const GRAMMAR = `#JSGF V1.0; grammar announcement;
<number> = one | two | three | four | five | six;
public <said> = (evening sport | morning news | science weekly | family history)
  (life in the city | how to build a garden | a walk by the river | the price of coffee)
  part <number> of <number>;`;

/** Syncs two parts, and gives the announcement of the second as a WAV file. */
async function announcedOnDevice(language?: string) {
  const talk = sound('talk.mp3', { seconds: 100, channels: 1, args: ['-b:a', '96k'] });
  const episodes = [{ title: 'How to build a garden', audio: readFileSync(talk) }];
  const library = await stockedLibrary({ show: { title: 'Morning News', language, episodes } });
  await library.useTemplate('{title}', {
    ...{ announce: true, speed: 1.25 },
    ...{ split: 'minutes', split_minutes: 1 },
  });
  await library.sync();
  expect(diffOf(await library.plan())).toEqual([]);
  const file = library.onDevice(filesIn(library.device).at(-1)!);
  const wav = path.join(tempFolder(), 'start.wav');
  const seconds = listen(file).seconds - LAST_PART_SECONDS;
  ffmpeg(
    '-i',
    file,
    '-t',
    String(seconds),
    '-ar',
    '16000',
    '-ac',
    '1',
    '-bitexact',
    '-map_metadata',
    '-1',
    wav,
  );
  return wav;
}

/** In batch mode it adjusts to the voice before the first word, which the live mode cannot. */
function recognise(wav: string, ...language: string[]) {
  const folder = path.dirname(wav);
  const [list, result] = [writeFileIn(folder, 'list', 'start\n'), path.join(folder, 'result')];
  const files = ['-cepdir', folder, '-cepext', '.wav', '-ctl', list, '-hyp', result];
  const model = ['-hmm', `${MODEL}/en-us`, '-dict', `${MODEL}/cmudict-en-us.dict`, ...language];
  execFileSync('pocketsphinx_batch', ['-adcin', 'yes', '-adchdr', '44', ...files, ...model], {
    stdio: 'ignore',
  });
  return readFileSync(result, 'utf8').replace(/\(.*/s, '').trim();
}

const pick = (wav: string) =>
  recognise(wav, '-jsgf', writeFileIn(tempFolder(), 'announcement.jsgf', GRAMMAR));

test('pocketsphinx recognises the bundled voice in a synced file', async ({ skip }) => {
  if (noSphinx) skip(noSphinx);
  const wav = await announcedOnDevice();
  expect(pick(wav)).toBe(SAID);
  const dictated = recognise(wav, '-lm', `${MODEL}/en-us.lm.bin`).split(' ');
  const found = SAID.split(' ').filter((word) => dictated.includes(word));
  expect(found.length, dictated.join(' ')).toBeGreaterThanOrEqual(7);
});

test('pocketsphinx recognises espeak-ng in a synced file', async ({ skip }) => {
  if (noSphinx) skip(noSphinx);
  if (noEspeak) skip(noEspeak);
  expect(pick(await announcedOnDevice('en-US'))).toBe(SAID);
});
