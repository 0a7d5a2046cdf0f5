import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Stretch } from '#shared/time-map.ts';
import { atLevel, join, mix, randomOf, soundsAt, toPcm, type Sound } from '#testing/programme.ts';
import { run } from './programs.ts';
import { ffmpeg } from './recordings.ts';

const RATE = 22_050;
const { silence, noise, hum, music } = soundsAt(RATE);
const VOICES = [
  'flite slt',
  'espeak-ng en-us',
  'flite rms',
  'espeak-ng en-gb+f3',
  'flite awb',
  'espeak-ng en-gb-scotland+m3',
  'flite kal16',
];
const ENCODINGS = [
  'mp3 -ar 44100 -ac 2 -b:a 128k',
  'mp3 -ar 22050 -b:a 32k',
  'm4a -ar 44100 -b:a 64k -aac_coder fast',
  'mp3 -ar 48000 -q:a 6',
  'opus -b:a 24k -compression_level 3',
  'mp3 -ar 44100 -b:a 64k',
  'ogg -ar 32000 -q:a 1',
];
const WORDS =
  `the river town morning people said never garden engine quickly before winter small letter
  doctor found under bridge music seven kitchen would travel yellow market because history open window
  teacher mountain every problem answer little country station between money coffee island remember
  question building later family weather strange number office believe summer animal perhaps village
  paper evening machine listen forest together simple water company always picture north story`.split(
    /\s+/,
  );

export interface GeneratedEpisode {
  file: string;
  seconds: number;
  repeats: Stretch[];
  /** Outside the repeats, from the first word of each passage to its last. */
  speech: Stretch[];
}

/** Above -40 dBFS. */
const isAudible = (sample: number): boolean => Math.abs(sample) > 0.01;

interface Piece {
  sound: Sound;
  isRepeat?: true;
  /** The speech in it, without any music. */
  voice?: Sound;
}

/** Shows of five episodes. Every fourth has no repeats, but much that looks like one. */
export async function generateShow(folder: string, seed: number): Promise<GeneratedEpisode[]> {
  const random = randomOf(seed);
  const between = (low: number, high: number): number => low + (high - low) * random();
  const raw = path.join(folder, 'sound.raw');
  const pcm = ['-f', 's16le', '-ar', String(RATE), '-ac', '1'];

  async function speech(voice: number, seconds: number): Promise<Sound> {
    const words = Array.from({ length: Math.ceil(seconds * 3.2) }, () => {
      const word = WORDS[Math.floor(random() * WORDS.length)] ?? '';
      return random() < 0.12 ? `${word},` : word;
    }).join(' ');
    const [program = '', name = ''] = VOICES[voice % VOICES.length]?.split(' ') ?? [];
    const wav = path.join(folder, 'speech.wav');
    await run(
      program,
      program === 'flite'
        ? ['-voice', name, '-t', words, '-o', wav]
        : ['-v', name, '-w', wav, words],
    );
    await ffmpeg('-i', wav, '-t', seconds.toFixed(3), ...pcm, raw);
    return atLevel(new Float32Array(new Int16Array(new Uint8Array(readFileSync(raw)).buffer)), -22);
  }
  const spoken = (voice: Sound, sound = voice): Piece => ({ sound, voice });
  const host = async (seconds: number): Promise<Piece> => spoken(await speech(seed, seconds));
  const tune = (number: number, seconds: number): Sound => music(seed * 100 + number, seconds);
  const repeat = (sound: Sound): Piece => ({ sound, isRepeat: true });
  const bed = tune(0, 25);
  async function overBed(gain: number): Promise<Piece> {
    const voice = await speech(seed, 25);
    return spoken(voice, mix(voice, bed, gain));
  }
  const steady = [silence(12), noise(seed, 12), hum(12)].map((sound) => ({ sound }));

  async function withRepeats(): Promise<Piece[][]> {
    const intro = repeat(tune(1, between(8, 20)));
    const outro = repeat(mix(await speech(seed, between(9, 20)), tune(2, 20), 0.5));
    const read = repeat(await speech(seed + 1, between(15, 30)));
    const produced = repeat(mix(await speech(seed + 2, between(10, 30)), tune(3, 30), 0.3));
    const short = repeat(await speech(seed, 8.5));
    const breaks = [
      [[read], [short]],
      [[read, produced], []],
      [[produced], [read]],
      [[short], [short]],
      [[produced], []],
    ];
    const episodes: Piece[][] = [];
    for (const [at, [first = [], second = []]] of breaks.entries()) {
      episodes.push([
        ...(at % 2 ? [await host(between(3, 12))] : []),
        intro,
        await host(between(25, 40)),
        ...first,
        await overBed([0.1, 0.3, 1][seed % 3] ?? 1),
        steady[seed % 3] as Piece,
        await host(between(20, 30)),
        ...second,
        await host(between(15, 25)),
        outro,
      ]);
    }
    return episodes;
  }

  async function withoutRepeats(): Promise<Piece[][]> {
    const [one, two, three, quoted] = [
      await host(40),
      await host(45),
      await host(35),
      await host(80),
    ];
    const advert = async (): Promise<Piece> => spoken(await speech(seed + 1, between(10, 20)));
    return [
      [one, await advert(), two, await advert(), three],
      [await overBed(1), quoted, ...steady, await host(60)],
      [await advert(), one, await advert(), two, three],
      [await host(50), ...steady, await overBed(1), await host(20), quoted, await host(30)],
      [await overBed(2), await host(30), await overBed(0.3), ...steady],
    ];
  }

  const episodes: GeneratedEpisode[] = [];
  for (const [at, pieces] of (
    await (seed % 4 === 3 ? withoutRepeats() : withRepeats())
  ).entries()) {
    const repeats: Stretch[] = [];
    const passages: Stretch[] = [];
    let seconds = 0;
    for (const { sound, isRepeat, voice } of pieces) {
      const startSeconds = seconds;
      seconds += sound.length / RATE;
      if (isRepeat) repeats.push({ startSeconds, endSeconds: seconds });
      if (!voice) continue;
      passages.push({
        startSeconds: startSeconds + voice.findIndex(isAudible) / RATE,
        endSeconds: startSeconds + voice.findLastIndex(isAudible) / RATE,
      });
    }
    const hiss = atLevel(noise(seed * 100 + at + 50, seconds), between(-75, -58));
    writeFileSync(raw, toPcm(mix(join(...pieces.map(({ sound }) => sound)), hiss)));
    const [extension, ...options] = ENCODINGS[(seed * 5 + at) % ENCODINGS.length]?.split(' ') ?? [];
    const file = path.join(folder, `${seed}-${at}.${extension}`);
    await ffmpeg(
      ...pcm,
      '-i',
      raw,
      '-af',
      `volume=${between(-12, 3).toFixed(1)}dB`,
      ...options,
      file,
    );
    episodes.push({ file, seconds, repeats, speech: passages });
  }
  return episodes;
}
