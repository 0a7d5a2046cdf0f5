import { readFileSync } from 'node:fs';
import { join, soundsAt, type Sound } from './programme.ts';
import { writeWav } from './wav.ts';

const RATE = 8000;
const { babble, music } = soundsAt(RATE);

const INTRO = music(1, 10);
const ADVERT = babble(2, 12);

function wavOf(folder: string, sound: Sound): Buffer {
  const wave = (time: number): number => sound[Math.round(time * RATE)] ?? 0;
  return readFileSync(
    writeWav(folder, 'episode.wav', { seconds: sound.length / RATE, rate: RATE, wave }),
  );
}

/** 60 s, with an intro in the first 10 and an advert of 12 s from `advertAt`. */
export function repeatingEpisode(folder: string, number: number, advertAt = 20 + number) {
  const sound = join(
    INTRO,
    babble(number * 10, advertAt - 10),
    ADVERT,
    babble(number * 10 + 1, 48 - advertAt),
  );
  return { title: `Episode ${number}`, number, audio: wavOf(folder, sound) };
}
