import { expect, test } from 'vitest';
import { EXAMPLE_EPISODES } from '../devices/example-episodes.ts';
import { parseProfile } from '../devices/profile.ts';
import { DEFAULT_SPOKEN_TEMPLATE, spokenText } from './spoken-template.ts';

const FACTS = { ...EXAMPLE_EPISODES[0]!, podcast: 'Tech', title: 'Rust' };
const said = (changes: object, template = DEFAULT_SPOKEN_TEMPLATE, rest = {}) =>
  spokenText(template, { facts: { ...FACTS, ...changes }, part: null, ...rest });
const part = { number: 2, count: 5 };

test('show and title are said, and the part where there is one', () => {
  expect(said({})).toBe('Tech. Rust.');
  expect(said({}, undefined, { part })).toBe('Tech. Rust. Part 2 of 5.');
  expect(said({}, '{part}: {chapter}', { part, chapter: 'Q&A' })).toBe('Part 2 of 5: Q&A');
});

test('a phrase goes with its missing value, and the title stands in for nothing', () => {
  const template = 'Season {season}, episode {track}. {title}, from {date:%d.%m}';
  expect(said({}, template)).toBe('Season 1, episode 7. Rust, from 07.05');
  expect(said({ season: null, number: null }, template)).toBe('Rust, from 07.05');
  expect(said({}, '{part}')).toBe('Rust');
  expect(said({ podcast: '🎧', title: '…' })).toBe('');
});

test.each([
  ['[[volm 0]] Quiet', 'volm 0 Quiet.'],
  ['［［rate 900］］', 'rate 900.'],
  ['<break time="9s"/>', 'break time= 9s /.'],
  ['\\pause=900\\ \u000150S\u001bx\0y', 'pause=900 50S x y.'],
  ['--help', 'help.'],
  ['{title} $& `id`', 'title $& id.'],
  ['🎙️ #12 | It’s 100% “true”?!! 👩‍👩‍👧', "12, It's 100% true?!"],
  ['C++ at 3.5 GHz...', 'C++ at 3.5 GHz.'],
  ['Zu\u00adkunft™ 𝐁𝐨𝐥𝐝', 'Zukunft Bold.'],
  ['हिन्दी समाचार', 'हिन्दी समाचार.'],
])('the title %j is only words', (title, words) => {
  expect(said({ title })).toBe(`Tech. ${words}`);
});

test.each(['word ', 'x', '𠮷'])(
  'a huge title of %j is cut, and the part is still said',
  (piece) => {
    const text = said({ title: `a${piece.repeat(1e6)}` }, undefined, { part });
    expect(text).toMatch(/^Tech\. a.{90,200}\. Part 2 of 5\.$/u);
    expect(text.isWellFormed()).toBe(true);
  },
);

test.each([
  ['', 'An empty text at position 1'],
  ['. .', 'Nothing to say'],
  ['{title} {titel}', 'Unknown token {titel} at position 9 of the announcement template.'],
  ['{title', 'Unclosed "{"'],
  ['title}', 'Stray "}"'],
  ['{part:02}', 'A format that {part:02} does not take'],
  ['{title}.{ext}', 'for file names only'],
  ['x'.repeat(501), 'More than 500 characters'],
])('the template %# is refused', (announce_template, message) => {
  const profile = { name: 'P', filename_template: '{title}', announce_template };
  expect(() => parseProfile(profile)).toThrow(message);
});
