import { describe, expect, test } from 'vitest';
import { join, mix, soundsAt, toPcm, type Sound } from '#testing/programme.ts';
import type { ShowMemory } from '../../../store/repeat-analysis.ts';
import { findRepeats } from './find-repeats.ts';
import { fingerprintSamples, SAMPLE_RATE, WINDOW } from './fingerprint.ts';

const { babble, music, noise, hum, silence } = soundsAt(SAMPLE_RATE);
const [intro, advert, outro] = [music(1, 10), babble(2, 12), music(3, 8)];
let seed = 100;
/** Never the same twice. */
const talk = (seconds: number) => babble((seed += 1), seconds);

/** Each episode gets its own volume and hiss. Returns each one's occurrences, in order. */
function analyse(...episodes: Sound[][]) {
  const memory: ShowMemory = { episodes: [], repeats: [], occurrences: [] };
  const pad = new Float32Array(WINDOW / 2);
  for (const [at, pieces] of episodes.entries()) {
    const sound = join(pad, ...pieces, pad).map((sample) => sample * 0.6 ** (at % 3));
    const samples = toPcm(mix(sound, noise(at + 50, sound.length / SAMPLE_RATE), 0.01));
    const episode = { episodeId: String(at), fingerprint: fingerprintSamples({ samples }) };
    const { original, repeats, occurrences } = findRepeats({ episode, memory });
    memory.episodes.push({ ...episode, original });
    memory.occurrences = occurrences;
    memory.repeats = [...new Map([...memory.repeats, ...repeats].map((r) => [r.id, r])).values()];
  }
  return episodes.map((_, at) =>
    memory.occurrences
      .filter(({ episodeId }) => episodeId === String(at))
      .sort((a, b) => a.startSeconds - b.startSeconds),
  );
}

/** Just the `wanted` pieces are found, to half a second, and each as one repeat. */
function expectFound(wanted: Sound[], ...episodes: Sound[][]) {
  const ids = new Set<string>();
  for (const [at, found] of analyse(...episodes).entries()) {
    let end = 0;
    const pieces = episodes[at].map((sound) => ({
      sound,
      start: end,
      end: (end += sound.length / SAMPLE_RATE),
    }));
    const truth = pieces.filter(({ sound }) => wanted.includes(sound));
    expect(found, `episode ${at}`).toHaveLength(truth.length);
    for (const [index, { startSeconds, endSeconds, repeatId }] of found.entries()) {
      for (const inside of [startSeconds - truth[index].start, truth[index].end - endSeconds]) {
        expect(inside).toBeGreaterThan(-0.1);
        expect(inside).toBeLessThan(0.5);
      }
      ids.add(`${wanted.indexOf(truth[index].sound)} ${repeatId}`);
    }
  }
  expect(ids.size).toBe(wanted.length);
}

describe('finds', () => {
  test('repeats at any offset, at the very start and end, and twice in an episode', () => {
    expectFound(
      [intro, advert, outro],
      [intro, talk(20.013), advert, talk(15.007), outro],
      [talk(3.02), intro, talk(14.01), advert, talk(20), advert, talk(15), outro, talk(2)],
      [talk(30)],
      [intro, talk(25.031), outro],
    );
  });

  test('two repeats that are side by side at first, and apart later', () => {
    expectFound(
      [intro, advert],
      [talk(15), intro, advert, talk(15)],
      [talk(9.01), intro, advert, talk(20)],
      [advert, talk(20), intro, talk(10)],
    );
  });

  test('the rest of a repeat that was talked over at first', () => {
    const theme = music(4, 14);
    const talkedOver = mix(theme, join(silence(10), talk(4)));
    const ends = analyse([talkedOver, talk(20)], [theme, talk(20)], [theme, talk(20)]).map(
      ([{ endSeconds }]) => Math.round(endSeconds),
    );
    expect(ends).toEqual([10, 14, 14]);
  });

  test('a long repeat, once a third episode has it', () => {
    const long = music(5, 70);
    expectFound([long], [talk(75), long], [long, talk(75)], [talk(5), long, talk(70)]);
  });

  test('the intro of a rerun, and nothing else of it', () => {
    const body = talk(30);
    expectFound([intro], [intro, body], [intro, body], [intro, talk(25)], [intro, body]);
  });
});

describe('leaves', () => {
  test('what is shorter than 8 s, or recurs within one episode only', () => {
    const sting = music(6, 7);
    expectFound([], [sting, talk(9), advert, talk(9), advert], [talk(9), sting, talk(20)]);
  });

  test.each([
    ['silence', silence(15)],
    ['hum', hum(15)],
    ['noise', noise(7, 15)],
    ['silence between two stings', join(music(8, 2), silence(11), music(9, 2))],
  ])('%s', (_, steady) => {
    expectFound([], [talk(10), steady, talk(10)], [talk(8), steady, talk(12)]);
  });

  test.each([0.2, 1, 2])('different speech over the same music at a gain of %d', (gain) => {
    const bed = music(10, 15);
    const episode = () => [talk(10), mix(talk(15), bed, gain), talk(10)];
    expectFound([], episode(), episode());
  });

  test('a second of speech in the middle of the theme', () => {
    const theme = music(11, 21);
    const episode = () => [mix(theme, join(silence(10), talk(1))), talk(30)];
    for (const [first, second] of analyse(episode(), episode())) {
      expect(first.endSeconds).toBeLessThanOrEqual(10);
      expect(second.startSeconds).toBeGreaterThanOrEqual(10.95);
    }
  });

  test('a rerun of most of an episode, with other adverts', () => {
    const [one, two] = [talk(15), talk(15)];
    expectFound([], [one, talk(10), two, talk(12)], [talk(11), one, talk(14), two]);
  });

  test('a long excerpt that is quoted once, also from an episode that was published twice', () => {
    const [one, two] = [talk(35), talk(35)];
    const source = [talk(80), one, two];
    expectFound([], source, source, [talk(40), one, talk(2), two, talk(40)]);
  });
});
