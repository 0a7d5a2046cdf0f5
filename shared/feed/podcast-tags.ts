import type { TagOf, TagsOf, TagSpec, TagSpecs } from './tag-spec.ts';

const REMOTE_ITEM = {
  tag: 'remoteItem',
  attributes: { feedGuid: 'text', feedUrl: 'url', itemGuid: 'text', medium: 'text', title: 'text' },
  required: ['feedGuid'],
} as const satisfies TagSpec;

const VALUE_RECIPIENTS = {
  tag: 'valueRecipient',
  many: true,
  attributes: {
    name: 'text',
    type: 'word',
    address: 'text',
    split: 'number',
    customKey: 'text',
    customValue: 'text',
    fee: 'trueFalse',
  },
  required: ['type', 'address', 'split'],
} as const satisfies TagSpec;

/** Allowed in a channel and in an item. */
const COMMON_TAGS = {
  funding: {
    tag: 'funding',
    many: true,
    value: 'text',
    attributes: { url: 'url' },
    required: ['url'],
  },
  people: {
    tag: 'person',
    many: true,
    value: 'text',
    attributes: { role: 'word', group: 'word', img: 'url', href: 'url' },
    required: ['value'],
  },
  locations: {
    tag: 'location',
    many: true,
    value: 'text',
    attributes: { rel: 'word', geo: 'text', osm: 'text', country: 'text' },
    required: ['value'],
  },
  license: { tag: 'license', value: 'text', attributes: { url: 'url' } },
  values: {
    tag: 'value',
    many: true,
    attributes: { type: 'word', method: 'word', suggested: 'number' },
    required: ['type', 'method'],
    children: {
      recipients: VALUE_RECIPIENTS,
      timeSplits: {
        tag: 'valueTimeSplit',
        many: true,
        attributes: {
          startTime: 'seconds',
          duration: 'seconds',
          remoteStartTime: 'seconds',
          remotePercentage: 'number',
        },
        required: ['startTime', 'duration'],
        children: { remoteItem: REMOTE_ITEM, recipients: VALUE_RECIPIENTS },
      },
    },
  },
  socialInteracts: {
    tag: 'socialInteract',
    many: true,
    attributes: {
      protocol: 'word',
      uri: 'text',
      accountId: 'text',
      accountUrl: 'url',
      priority: 'integer',
    },
    required: ['protocol'],
  },
  texts: { tag: 'txt', many: true, value: 'text', attributes: { purpose: 'text' } },
  chat: {
    tag: 'chat',
    attributes: { server: 'text', protocol: 'word', accountId: 'text', space: 'text' },
    required: ['server', 'protocol'],
  },
  images: {
    tag: 'image',
    many: true,
    attributes: {
      href: 'url',
      alt: 'text',
      'aspect-ratio': 'text',
      width: 'integer',
      height: 'integer',
      type: 'word',
      purpose: 'word',
    },
    required: ['href'],
  },
  imageSet: { tag: 'images', draft: true, attributes: { srcset: 'text' }, required: ['srcset'] },
} as const satisfies TagSpecs;

export const CHANNEL_TAGS = {
  guid: { tag: 'guid', value: 'text', required: ['value'] },
  locked: { tag: 'locked', value: 'yesNo', attributes: { owner: 'text' }, required: ['value'] },
  medium: { tag: 'medium', value: 'text', required: ['value'] },
  blocks: {
    tag: 'block',
    many: true,
    value: 'yesNo',
    attributes: { id: 'word' },
    required: ['value'],
  },
  trailers: {
    tag: 'trailer',
    many: true,
    value: 'text',
    attributes: {
      url: 'url',
      pubdate: 'mailDate',
      length: 'integer',
      type: 'word',
      season: 'integer',
    },
    required: ['value', 'url', 'pubdate'],
  },
  remoteItems: { ...REMOTE_ITEM, many: true },
  podroll: { tag: 'podroll', children: { remoteItems: { ...REMOTE_ITEM, many: true } } },
  publisher: { tag: 'publisher', children: { remoteItem: REMOTE_ITEM } },
  updateFrequency: {
    tag: 'updateFrequency',
    value: 'text',
    attributes: { rrule: 'text', dtstart: 'isoDate', complete: 'trueFalse' },
  },
  podping: {
    tag: 'podping',
    attributes: { usesPodping: 'trueFalse' },
    children: {
      hiveAccounts: {
        tag: 'hiveAccount',
        many: true,
        attributes: { account: 'word' },
        required: ['account'],
      },
    },
  },
  ...COMMON_TAGS,
  previousUrls: { tag: 'previousUrl', draft: true, many: true, value: 'url' },
  ids: {
    tag: 'id',
    draft: true,
    many: true,
    value: 'text',
    attributes: { platform: 'word', id: 'text', url: 'url' },
  },
  contacts: {
    tag: 'contact',
    draft: true,
    many: true,
    value: 'text',
    attributes: { type: 'word', method: 'word' },
  },
  categories: { tag: 'category', draft: true, many: true, value: 'text' },
  indexers: {
    tag: 'indexers',
    draft: true,
    children: { blocks: { tag: 'block', many: true, value: 'text' } },
  },
  verify: {
    tag: 'verify',
    draft: true,
    attributes: { auth: 'url', pub: 'text' },
    required: ['auth', 'pub'],
  },
  hiveAccounts: {
    tag: 'hiveAccount',
    draft: true,
    many: true,
    value: 'word',
    attributes: { account: 'word' },
  },
} as const satisfies TagSpecs;

export const ITEM_TAGS = {
  // Not in the specification, but music feeds name a track's publisher this way.
  remoteItems: { ...REMOTE_ITEM, draft: true, many: true },
  transcripts: {
    tag: 'transcript',
    many: true,
    attributes: { url: 'url', type: 'word', language: 'text', rel: 'word' },
    required: ['url', 'type'],
  },
  chapters: {
    tag: 'chapters',
    attributes: { url: 'url', type: 'word' },
    required: ['url', 'type'],
  },
  soundbites: {
    tag: 'soundbite',
    many: true,
    value: 'text',
    attributes: { startTime: 'seconds', duration: 'seconds' },
    required: ['startTime', 'duration'],
  },
  season: { tag: 'season', value: 'integer', attributes: { name: 'text' }, required: ['value'] },
  episode: {
    tag: 'episode',
    value: 'number',
    attributes: { display: 'text' },
    required: ['value'],
  },
  alternateEnclosures: {
    tag: 'alternateEnclosure',
    many: true,
    attributes: {
      type: 'word',
      length: 'integer',
      bitrate: 'number',
      height: 'integer',
      lang: 'text',
      title: 'text',
      rel: 'text',
      codecs: 'text',
      default: 'trueFalse',
    },
    required: ['type'],
    children: {
      sources: {
        tag: 'source',
        many: true,
        attributes: { uri: 'url', contentType: 'word' },
        required: ['uri'],
      },
      integrity: {
        tag: 'integrity',
        attributes: { type: 'word', value: 'text' },
        required: ['type', 'value'],
      },
    },
  },
  contentLinks: {
    tag: 'contentLink',
    many: true,
    value: 'text',
    attributes: { href: 'url' },
    required: ['href'],
  },
  ...COMMON_TAGS,
} as const satisfies TagSpecs;

/** Its children are those of an item. */
export const LIVE_ITEM = {
  tag: 'liveItem',
  attributes: { status: 'word', start: 'isoDate', end: 'isoDate' },
  required: ['status', 'start'],
} as const satisfies TagSpec;

export type ChannelTags = TagsOf<typeof CHANNEL_TAGS>;
export type ItemTags = TagsOf<typeof ITEM_TAGS>;
export type LiveState = TagOf<typeof LIVE_ITEM>;
