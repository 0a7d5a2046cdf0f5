import { expect, test } from 'vitest';
import { escapeLogin, hideLogin, hidePasswords } from './url-login.ts';

const PASSWORDS = [
  'a#b',
  'a?b',
  'a/b',
  'a@b',
  '100%',
  'a b',
  'a\\b',
  'a:b',
  '#',
  '/a',
  '12#b',
  '12/b',
  '12?b',
  'p@ss#1',
  'p@ss/1',
  'a/b@c/d',
  '%zz#%41',
  'pä§$&[x]',
  'a?b=c',
];

test.each(PASSWORDS)('the password %s is found, and hidden', (password) => {
  for (const user of ['ann', 'ann@mail.example']) {
    // This is a valid URL of the host mail.example, with a port.
    if (user !== 'ann' && /^(12[/?])/.test(password)) continue;
    for (const rest of ['host.example/feed', 'host.example:81/@ann?to=a@b.example', '[::1]']) {
      const typed = `https://${user}:${password}@${rest}`;
      const url = new URL(escapeLogin(typed));
      expect([url.username, url.password].map(decodeURIComponent)).toEqual([user, password]);
      expect(escapeLogin(url.href)).toBe(url.href);
      expect(hideLogin(typed)).toBe(`https://${rest}`);
    }
    expect(hidePasswords(`"ftp://${user}:${password}@host.example/a" failed.`)).toBe(
      '"ftp://host.example/a" failed.',
    );
  }
});

test.each([
  'https://host.example/@ann/feed',
  'https://host.example:8080/a@b.example/feed',
  'http://nas:8080/@ann.example/feed',
  'http://nas:8080/feeds/ann@mail.example/rss',
  'http://nas:8080/feed?mail=ann@mail.example',
  'http://[::1]:80/a@b.example',
  'Live: @home',
])('%s has no login', (text) => {
  expect([escapeLogin(text), hideLogin(text)]).toEqual([text, text]);
  const message = `${text} failed: write to ann@mail.example`;
  expect(hidePasswords(message)).toBe(message);
});

test('an escaped password stays as it is, and a URL that cannot be read still loses its login', () => {
  expect(escapeLogin('http://ann:a%23b%25@nas/feed')).toBe('http://ann:a%23b%25@nas/feed');
  expect(escapeLogin('http://ann:a#b@nas/feed')).toBe('http://ann:a%23b@nas/feed');
  expect(hideLogin('http://ann:a/b@bad host/')).toBe('http://bad host/');
  expect(hideLogin('ann:a/b@host.example')).toBe('host.example');
  expect(hidePasswords('No such file: /home/https:/ann:a#b@host.example/a.opml')).toBe(
    'No such file: /home/https:/host.example/a.opml',
  );
});
