import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { flagsIn, openedBy } from './opened.ts';

const folder = path.resolve('/home/me');
const file = path.join(folder, 'My shows #1.OPML');

test.each([file, path.basename(file), pathToFileURL(file).href])('%s is a file', (word) => {
  expect(openedBy([word], folder)).toEqual([{ name: 'open-file', path: file }]);
});

test.each(['pcast://a.example/f.xml', 'FEED:https://a.example/', 'https://a.example/all.opml'])(
  '%s is a link',
  (link) => expect(openedBy(['--', link], folder)).toEqual([{ name: 'open-link', link }]),
);

test("flags, the app's own path and other links open nothing", () => {
  const words = ['.', '/opt/app.asar', '--home=/a.opml', '', 'feed:', 'mailto:a@a.example'];
  expect(openedBy(words, folder)).toEqual([]);
});

test('a file URL that names no local file is passed on, to be reported', () => {
  expect(openedBy(['file:///a%2Fb.opml'], folder)).toEqual([
    { name: 'open-file', path: 'file:///a%2Fb.opml' },
  ]);
});

test('nothing after -- is a flag', () => {
  expect(flagsIn(['--demo', '--', 'feed:a', '--home=b'])).toEqual(['--demo']);
  expect(flagsIn(['feed:a', '--hidden'])).toEqual(['feed:a', '--hidden']);
});
