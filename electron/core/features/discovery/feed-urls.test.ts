import { expect, test } from 'vitest';
import { kindOfText } from './feed-urls.ts';

test.each([
  ['tide pools', 'words'],
  ['podcast: a history', 'words'],
  ['99.9', 'words'],
  ['AC/DC', 'words'],
  ['mr.robot', 'either'],
  ['site.example/feed', 'url'],
  ['localhost:8080', 'url'],
  ['feed:https://site.example/my feed', 'url'],
  ['pcast:site.example', 'url'],
  // These may hold a secret, which no directory should see.
  ['ann:secret@site.example/feed', 'url'],
  ['ann:my secret@site.example', 'url'],
  ['RSS: <https://site.example/secret>', 'url'],
])('%s is read as %s', (text, kind) => expect(kindOfText(text)).toBe(kind));
