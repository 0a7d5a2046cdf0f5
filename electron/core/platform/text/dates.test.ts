import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '#testing/properties.ts';
import { parseDate, utcOffsetOf } from './dates.ts';

test.each([
  'Sat, 02 May 2026 13:04:05 GMT',
  'Sat, 2 May 2026 15:04:05 +0200',
  'Sat, 02 May 2026 15:04:05 +02:00',
  'Sat, 02 May 2026 15:04:05 GMT+2',
  'Sat, 02 May 2026 09:04:05 -0400 (EDT)',
  'Sat, 02 May 2026 13:04:05 -0000',
  'Sat, 02 May 26 08:04:05 EST',
  '02 May 2026 06:04:05 PDT',
  'Mon, 02 May 2026 15:04:05 CEST',
  'Saturday, 02-May-26 13:04:05 UTC',
  'Sat May  2 13:04:05 2026',
  'Sat May 02 06:04:05 PDT 2026',
  'Sat May 02 2026 15:04:05 GMT+0200 (Central European Summer Time)',
  'May 2nd, 2026 at 1:04:05 PM',
  'Sat, 02 May 2026 18:34:05 IST',
  'Sat, 02 May 2026 13.04.05 GMT',
  'Sa, 02 Mai 2026 15:04:05 MESZ',
  'sáb, 02 de mayo de 2026 13:04:05 +0000',
  'сб, 2 мая 2026 16:04:05 MSK',
  '2026-05-02T13:04:05Z',
  '2026-05-02T08:04:05-05:00',
  '2026-05-02T08:04:05.000-0500',
  '2026-05-02 15:04:05 +02',
  '2026/05/02 13:04:05',
  '20260502T130405Z',
  '02.05.2026 13:04:05',
  '2026年5月2日 13時04分05秒',
  '1777727045',
  '1777727045000',
])('%s is read', (text) => expect(parseDate(text)).toBe('2026-05-02T13:04:05.000Z'));

test.each([
  ['2026-05-02', '2026-05-02T00:00'],
  ['2026-05', '2026-05-01T00:00'],
  ['mar, 13 ene 2026 10:00 +0000', '2026-01-13T10:00'],
  ['Tue, 10 Mar 2026 10:00 +0000', '2026-03-10T10:00'],
  ['3 März 99', '1999-03-03T00:00'],
  ['1er février 2026 à 9h30', '2026-02-01T09:30'],
  ['14 Sept 2026 12:15 am', '2026-09-14T00:15'],
  ['14 dic 2026 3pm', '2026-12-14T15:00'],
  ['25/12/2026', '2026-12-25T00:00'],
  ['12/25/2026', '2026-12-25T00:00'],
  ['Fri, 01 May 2026 24:00:00 GMT', '2026-05-02T00:00'],
])('%s is %s', (text, expected) => expect(parseDate(text)).toBe(`${expected}:00.000Z`));

test.each([
  '',
  'yesterday',
  'Episode 5',
  '0',
  '01/02/2026',
  '31 Feb 2026',
  'Tue, 31 Feb 2026 13:04:05 GMT',
  'Thu, 118 Jun 2015 14:30:25 +0200',
  '0000-00-00 00:00:00',
  'Mon, 01 Jan 0001 00:00:00 +0000',
  '2026-05-02T25:00:00Z',
  'Sat, 02 Foo 2026 13:04:05 GMT',
])('"%s" is unknown', (text) => expect(parseDate(text)).toBeNull());

test('whatever the standard forms can say is read back', () => {
  const dates = fc.date({ min: new Date('1900'), max: new Date('2200'), noInvalidDate: true });
  fc.assert(
    fc.property(dates, (date) => {
      expect(parseDate(date.toISOString())).toBe(date.toISOString());
      date.setUTCMilliseconds(0);
      expect(parseDate(date.toUTCString())).toBe(date.toISOString());
      const west = new Date(date.getTime() - 210 * 60_000).toUTCString().replace('GMT', '-0330');
      expect(parseDate(west)).toBe(date.toISOString());
    }),
    seeded(1000),
  );
});

test.each([
  ['Fri, 01 May 2026 22:30:00 -0700', -420],
  ['Fri, 1 May 2026 22:30 PDT', -420],
  ['2026-05-01T02:00:00+05:30', 330],
  ['2026-05-01T02:00:00Z', 0],
  ['2026-05-01', 0],
])('%s is written %i minutes east of UTC', (written, minutes) => {
  expect(utcOffsetOf(written)).toBe(minutes);
});
