import { expect, test } from 'vitest';
import { formatPlaylist } from './playlist-file.ts';
import { parseProfile } from './profile.ts';

const format = (dialect, at = 'Playlists/Tech.m3u', location = 'Podcasts/Tech/Go.mp3') =>
  formatPlaylist(parseProfile({ name: 'Test', filename_template: '{title}', ...dialect }), at, [
    { location, title: 'Go\n/etc/passwd', seconds: 61.6 },
  ]);

test.each([
  [{}, '#EXTM3U\n#EXTINF:62,Go /etc/passwd\n../Podcasts/Tech/Go.mp3\n'],
  [
    { playlist_slash: '\\', playlist_line_end: 'crlf' },
    '#EXTM3U\r\n#EXTINF:62,Go /etc/passwd\r\n..\\Podcasts\\Tech\\Go.mp3\r\n',
  ],
  [
    { playlist_base_path: '/sdcard' },
    '#EXTM3U\n#EXTINF:62,Go /etc/passwd\n/sdcard/Podcasts/Tech/Go.mp3\n',
  ],
])('the dialect %j', (dialect, text) => expect(format(dialect)).toBe(text));

test('a file beside the playlist is not taken for a comment', () => {
  expect(format({}, 'Podcasts/All.m3u', 'Podcasts/#1.mp3')).toContain('\n./#1.mp3\n');
});
