import { UPDATE_PERIODS, WEEKDAYS, type Channel, type Syndication } from '#shared/feed/model.ts';
import { CHANNEL_TAGS, LIVE_ITEM } from '#shared/feed/podcast-tags.ts';
import { parseBoolean, parseCount } from '../../../platform/text/values.ts';
import { elementsOf } from '../../../platform/xml/element.ts';
import { contactOf } from './contacts.ts';
import { readDetails } from './details.ts';
import { Fields } from './fields.ts';
import { oneOf, readItem } from './item.ts';
import { linkElements, linkTo } from './links.ts';
import { readTag, readTags } from './podcast.ts';

export function readChannel(fields: Fields): Channel {
  const podcast = readTags(fields, CHANNEL_TAGS);
  const listed = (key: string, parse: (text: string) => number | null): number[] => [
    ...new Set(
      fields
        .all(key)
        .flatMap(elementsOf)
        .flatMap((entry) => fields.parse(entry, null, parse) ?? []),
    ),
  ];
  return {
    ...readDetails(fields, podcast),
    selfUrl: linkTo(fields, 'self'),
    hubs: linkElements(fields, 'hub').flatMap((link) => fields.urlOf(link, 'href') ?? []),
    paging: {
      next: linkTo(fields, 'next', 'prev-archive'),
      previous: linkTo(fields, 'previous', 'prev', 'next-archive'),
      first: linkTo(fields, 'first', 'current'),
      last: linkTo(fields, 'last'),
    },
    newFeedUrl: fields.first(['itunes:new-feed-url', 'newlocation'], (element) =>
      fields.urlOf(element),
    ),
    docs: fields.first(['docs'], (element) => fields.urlOf(element)),
    owner: fields.first(['itunes:owner', 'googleplay:owner'], contactOf),
    order: fields.value(oneOf(['episodic', 'serial']), 'itunes:type'),
    complete: fields.value(parseBoolean, 'itunes:complete'),
    ttlMinutes: fields.value(parseCount, 'ttl'),
    skipHours: listed('skiphours', parseHour),
    skipDays: listed('skipdays', parseWeekday),
    syndication: readSyndication(fields),
    podcast,
    liveItems: fields.all('podcast:liveitem').map((element) => {
      const live = new Fields(element, fields.diagnostics);
      return { ...readTag(live, element, LIVE_ITEM), ...readItem(live) };
    }),
    unreadable: fields.unreadable,
    extensions: fields.extensions,
  };
}

/** RSS 0.91 counted from 1 to 24. */
function parseHour(text: string): number | null {
  const hour = parseCount(text);
  return hour !== null && hour <= 24 ? hour % 24 : null;
}

function parseWeekday(text: string): number | null {
  const day = WEEKDAYS.findIndex(
    (name) => name.slice(0, 3).toLowerCase() === text.slice(0, 3).toLowerCase(),
  );
  return day === -1 ? null : day;
}

function readSyndication(fields: Fields): Syndication | null {
  const period = fields.value(oneOf(UPDATE_PERIODS), 'sy:updateperiod');
  const frequency = fields.value(parseCount, 'sy:updatefrequency');
  const base = fields.date('sy:updatebase');
  return period === null && frequency === null
    ? null
    : { period: period ?? 'daily', frequency: frequency || 1, base };
}
