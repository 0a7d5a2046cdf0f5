import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { appleIdOf } from './apple-link.ts';
import { readPageLinks } from './page-links.ts';

const SITE = 'https://site.example';
const read = (html: string, encoding = 'utf-8') =>
  readPageLinks({
    bytes: iconv.encode(html, encoding),
    url: `${SITE}/a/page`,
    contentType: 'text/html',
  });

test('declared feeds resolve against the base, however the tags are written', () => {
  const { declared } = read(`<HTML><LINK HREF=one.xml TYPE=application/rss+xml REL=Alternate>
    <base href="/b/"><base href="/ignored/">
    <link rel="home alternate" type="application/atom+xml; charset=utf-8" href=" //cdn.example/f?a=1&amp;b=2&copy=3 ">
    <link rel=alternate type=application/rss+xml href="feed://other.example/rss">
    <link rel=alternate type=application/rss+xml href="one.xml#again">
    <link rel=alternate type=application/rss+xml href="file:///feed.xml">
    <link rel=alternate type=text/xml+oembed href=embed><link rel=alternate hreflang=de href=/de>
    <!-- <link rel=alternate type=application/rss+xml href=comment> -->
    <script>'<link rel=alternate type=application/rss+xml href=script>'</script>`);
  expect(declared).toEqual([
    `${SITE}/b/one.xml`,
    'https://cdn.example/f?a=1&b=2&copy=3',
    'http://other.example/rss',
  ]);
});

test('likely links are ordered: feed-like URLs, Apple links, then links with feed-like text', () => {
  const { likely } = read(`<a href=/listen><img alt="RSS"></a><a href=/about>Feedback</a>
    <a href="https://podcasts.apple.com/us/podcast/x/id12?i=1">1</a>
    <iframe src="https://embed.podcasts.apple.com/gb/podcast/x/id12"></iframe>
    <a href="itpc://host.example/x">Listen</a><a href="https://anchor.example/s/1/podcast/rss">Here</a>
    <a href=/sitemap.xml>Map</a><a href=/feed/1.mp3>Play</a><a href="#top">Feed</a><a href="javascript:rss()">RSS</a>`);
  expect(likely).toEqual([
    'http://host.example/x',
    'https://anchor.example/s/1/podcast/rss',
    'https://podcasts.apple.com/podcast/id12',
    `${SITE}/listen`,
  ]);
});

test.each(['utf-8', 'utf-16', 'windows-1252'])('a page in %s reads the same', (encoding) => {
  const html = `<meta charset=${encoding}>\r\n<link rel=alternate type=application/rss+xml href=/café>`;
  expect(read(html, encoding).declared).toEqual([`${SITE}/caf%C3%A9`]);
});

test.each([
  ['https://podcasts.apple.com/us/podcast/id-10/id123?i=456', '123'],
  ['podcasts.apple.com/podcast/123', '123'],
  ['itms-podcasts://podcasts.apple.com/podcast/id123', '123'],
  ['https://itunes.apple.com/WebObjects/MZStore.woa/wa/viewPodcast?id=123', '123'],
  ['https://itunes.apple.com/us/app/player/id123', null],
  ['https://podcasts.apple.com/us/channel/network/id123', null],
  ['https://podcasts.apple.com.site.example/podcast/id123', null],
])('the Apple id of %s is %s', (link, id) => expect(appleIdOf(link)).toBe(id));
