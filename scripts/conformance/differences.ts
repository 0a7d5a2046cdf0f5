import type { Deliberate } from './score.ts';

export const PODCASTPARSER_DIFFERENCES: Deliberate[] = [
  {
    reason: 'the notes are the fullest description that an episode has',
    values: {
      'atom_published_updated episodes.0.description': 'Some text.',
      'atom_updated episodes.0.description': 'Some text.',
      'html_description_rss_both episodes.0.description': 'This is also a test',
      'itunes_subtitle episodes.0.description': 'Full',
    },
  },
  {
    reason: 'a guid stays as written, and is a link only where it is a URL',
    values: {
      'chapters episodes.0.guid': 'episode',
      'chapters episodes.0.link': '',
      'duration episodes.0.guid': 'episode',
      'duration episodes.0.link': '',
      'image_and_audio episodes.0.link': '',
      'itunes_duration episodes.0.guid': 'a',
      'itunes_duration episodes.0.link': '',
      'itunes_episode_image episodes.0.guid': 'a',
      'itunes_episode_image episodes.0.link': '',
      'itunes_no_xmlns episodes.0.guid': 'a',
      'itunes_no_xmlns episodes.0.link': '',
      'itunes_subtitle episodes.0.guid': 'a',
      'itunes_subtitle episodes.0.link': '',
      'itunes_xmlns episodes.0.guid': 'a',
      'itunes_xmlns episodes.0.link': '',
      'media_episode_thumbnail episodes.0.guid': 'a',
      'media_episode_thumbnail episodes.0.link': '',
      'media_episode_thumbnail_group episodes.0.guid': 'a',
      'media_episode_thumbnail_group episodes.0.link': '',
      'permalink episodes.0.guid': 'episode/1/',
    },
  },
  {
    reason: 'the audio is the first enclosure, and none is listed twice',
    values: {
      'image_and_audio episodes.0.enclosures': [
        { url: 'http://example.net/audio.mp3', mime_type: 'audio/mpeg', file_size: -1 },
        { url: 'http://example.org/coverart.jpg', mime_type: 'image/jpeg', file_size: -1 },
      ],
      'multi_enclosures episodes.0.enclosures': [
        { url: 'http://cdn.example.org/foo.mp3', mime_type: 'audio/mpeg', file_size: 28413787 },
      ],
    },
  },
  {
    reason: 'an empty category is dropped',
    values: {
      'itunes_categories_empty itunes_categories': [['Religion & Spirituality']],
    },
  },
  {
    reason: 'the reader keeps every item; the library selects',
    values: {
      'max_episodes episodes': 2,
      'no_enclosure episodes': 3,
      'no_title_multi_enclosure episodes': 1,
      'no_url episodes': 1,
    },
  },
];

export const FEEDPARSER_DIFFERENCES: Deliberate[] = [
  {
    reason: 'UTF-8 with a stray byte is read as UTF-8',
    values: {
      'encoding/bozo_linenoise.xml summary': [null, '’<>”©'],
    },
  },
  {
    reason: 'of rival elements the first standard one counts, and unknown ones are kept apart',
    values: {
      'wellformed/atom/entry_updated_multiple_values.xml updated_parsed':
        '2010-12-01T10:14:55.000Z',
      'wellformed/rss/item_description_and_summary.xml content.0.value': ['Example description'],
      'wellformed/rss/item_madeup_tags_element.xml tags.0.term': 'category one',
      'wellformed/rss/item_madeup_tags_element.xml tags.1.term': null,
      'wellformed/rss/item_madeup_tags_element.xml tags.2.term': null,
      'wellformed/rss/item_summary_and_description.xml summary': [null, 'Example description'],
    },
  },
  {
    reason: 'a title is text, so an image in it has no meaning',
    values: {
      'wellformed/atom10/tag_in_attr.xml title_detail.value':
        '<img src="http://example.com/cat-dog.jpg" alt="cat dog">',
    },
  },
  {
    reason: 'an id stays as written',
    values: {
      'wellformed/base/http_entry_id_base_content_location.xml id': '/relative/link',
      'wellformed/base/http_entry_id_base_docuri.xml id': '/relative/link',
      'wellformed/base/http_feed_id_base_content_location.xml id': '/relative/link',
      'wellformed/base/http_feed_id_base_docuri.xml id': '/relative/link',
    },
  },
  {
    reason: 'CDF is not a podcast format',
    values: {
      'wellformed/cdf/channel_abstract_map_description.xml description': [null, null],
      'wellformed/cdf/channel_href_map_link.xml link': 'Its <CHANNEL> element holds no channel.',
      'wellformed/cdf/channel_lastmod_parsed.xml updated_parsed':
        'Its <CHANNEL> element holds no channel.',
      'wellformed/cdf/item_abstract_map_description.xml description': [null, null],
      'wellformed/cdf/item_abstract_map_summary.xml summary_detail.value': [null, null],
      'wellformed/cdf/item_href_map_link.xml link': null,
      'wellformed/cdf/item_lastmod_parsed.xml updated_parsed': null,
    },
  },
  {
    reason: 'a flag is read in any case and form',
    values: {
      'wellformed/itunes/itunes_channel_block_true.xml itunes_block': 1,
      'wellformed/itunes/itunes_channel_block_uppercase.xml itunes_block': 1,
      'wellformed/itunes/itunes_channel_block_whitespace.xml itunes_block': 1,
      'wellformed/itunes/itunes_channel_explicit_uppercase.xml itunes_explicit': true,
      'wellformed/itunes/itunes_channel_explicit_whitespace.xml itunes_explicit': true,
      'wellformed/itunes/itunes_item_block_true.xml itunes_block': 1,
      'wellformed/itunes/itunes_item_block_uppercase.xml itunes_block': 1,
      'wellformed/itunes/itunes_item_block_whitespace.xml itunes_block': 1,
      'wellformed/itunes/itunes_item_explicit_uppercase.xml itunes_explicit': true,
      'wellformed/itunes/itunes_item_explicit_whitespace.xml itunes_explicit': true,
    },
  },
  {
    reason: "the language is the feed's to state, not the server's",
    values: {
      'wellformed/lang/http_content_language.xml language': null,
    },
  },
  {
    reason: "a chapter's relative image URL is resolved",
    values: {
      'wellformed/psc/atomsimplechapter.xml psc_chapters.chapters.0.image':
        'http://127.0.0.1:8097/tests/wellformed/psc/testimage',
    },
  },
  {
    reason: 'a root with no channel is refused, so that it cannot replace a real feed',
    values: {
      'wellformed/rdf/rss_version_10.xml version': 'Its <RDF> element holds no channel.',
      'wellformed/rss/rss_version_090.xml version': 'Its <RDF> element holds no channel.',
      'wellformed/rss/rss_version_091_netscape.xml version': 'Its <rss> element holds no channel.',
      'wellformed/rss/rss_version_091_userland.xml version': 'Its <rss> element holds no channel.',
      'wellformed/rss/rss_version_092.xml version': 'Its <rss> element holds no channel.',
      'wellformed/rss/rss_version_093.xml version': 'Its <rss> element holds no channel.',
      'wellformed/rss/rss_version_094.xml version': 'Its <rss> element holds no channel.',
      'wellformed/rss/rss_version_20.xml version': 'Its <rss> element holds no channel.',
      'wellformed/rss/rss_version_201.xml version': 'Its <rss> element holds no channel.',
      'wellformed/rss/rss_version_21.xml version': 'Its <rss> element holds no channel.',
    },
  },
];
