import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { programsSkipReason } from '#testing/programs.ts';
import { listen, NEVER, sound } from '#testing/sound.ts';
import { estimateSeconds } from './announcement.ts';
import type { Engine } from './engines.ts';
import { speak, speechOf } from './speak.ts';
import { SystemVoices } from './system-voices.ts';

const noEspeak = programsSkipReason('espeak-ng');
const GERMAN = new Intl.Locale('de');

/** A voice that is a Node script, which gets the text file and the WAV file. */
function engine(name: string, script: string): Engine {
  return {
    name,
    list: [process.execPath, ['-p', '"de"']],
    parse: (language) => [{ name: 'Anna', language }],
    speak: (_, textFile, wavFile) => [process.execPath, ['-e', script, textFile, wavFile]],
  };
}
const writing = (file: string) => `fs.copyFileSync(${JSON.stringify(file)}, process.argv[2])`;
const HANG = 'setInterval(() => {}, 1000)';

test('the bundled voice says anything, in about the estimated time', async () => {
  const { services } = openTestApp();
  const file = path.join(tempFolder(), 'said.wav');
  const texts = ['The Daily. How tides work. Part 2 of 5.', '-o x', 'Новости 新闻', '🎧'];
  for (const text of [...texts, 'x'.repeat(200), '9'.repeat(200), '𐎀']) {
    await speak(services, { text, language: 'gez' }, file, NEVER);
    expect(listen(file).seconds, text).toBeGreaterThan(0.4);
    if (text === texts[0])
      expect(
        Math.abs(listen(file).seconds - estimateSeconds({ text, language: null })),
      ).toBeLessThan(1.5);
  }
});

test('espeak-ng speaks the language, and reads markup as words', async ({ skip }) => {
  if (noEspeak) skip(noEspeak);
  const { services } = openTestApp();
  const say = (text: string, language: string | null) =>
    speechOf(services, { text, language }, NEVER);
  const plain = await say('Hallo Welt', 'de-AT');
  expect(plain.voice).toBe('de (eSpeak NG)');
  expect((await say('-[[Hallo]] <Welt>', 'de')).wav.equals(plain.wav)).toBe(true);
  expect((await say('Hello', null)).voice).toBe('Podferry’s English voice');
});

test('a voice that is missing, fails, or writes nothing, silence or rubbish is passed over', async () => {
  const voices = new SystemVoices([
    { ...engine('missing', ''), list: ['no-such-voice', []] },
    engine('fails', 'process.exit(1)'),
    engine('idle', ''),
    engine('silent', writing(sound('silence.wav', { wave: '0', seconds: 0.2 }))),
    engine('rubbish', writing(writeFileIn(tempFolder(), 'x', 'no data for this voice'))),
    engine('good', writing(sound('tone.wav', { seconds: 0.2 }))),
  ]);
  expect((await voices.speak('Hallo', GERMAN, NEVER))?.voice).toBe('Anna (good)');
  expect(await voices.speak('Hello', new Intl.Locale('en'), NEVER)).toBeNull();
});

test('a voice that hangs is given up, and the next file does not wait for it', async () => {
  let starts = 0;
  const hanging = engine('hangs', HANG);
  const counted: Engine = {
    ...hanging,
    speak: (...given) => (starts++, hanging.speak(...given)),
  };
  const voices = new SystemVoices([counted], 2000);
  expect(await voices.speak('Eins', GERMAN, NEVER)).toBeNull();
  expect(await voices.speak('Zwei', GERMAN, NEVER)).toBeNull();
  expect(starts).toBeLessThan(2);
});

test('cancelling ends the voice', async () => {
  const pidFile = path.join(tempFolder(), 'pid');
  const script = `fs.writeFileSync(${JSON.stringify(pidFile)}, String(process.pid)); ${HANG}`;
  const stop = new AbortController();
  const speaking = new SystemVoices([engine('slow', script)]).speak('Eins', GERMAN, stop.signal);
  await expect.poll(() => readFileSync(pidFile, 'utf8')).not.toBe('');
  stop.abort();
  await expect(speaking).rejects.toThrow();
  const isRunning = () => {
    try {
      return process.kill(Number(readFileSync(pidFile, 'utf8')), 0);
    } catch {
      return false;
    }
  };
  await expect.poll(isRunning).toBe(false);
});
