import { XMLBuilder } from 'fast-xml-parser';
import type { Show } from '#shared/contract/library.ts';

// eslint-disable-next-line no-control-regex -- XML cannot hold these
const UNWRITABLE = /[\0-\x1f\ufffe\uffff]/g;

/** Flat, with the tags as categories: in folders, a show with two tags would be listed twice. */
export function writeOpml(shows: readonly Show[]): string {
  const outline = shows.map(({ title, url, link, tags }) => {
    const category = tags.map((tag) => `/${tag.replaceAll(',', '%2C')}`).join(',');
    const attributes = Object.entries({
      type: 'rss',
      text: title,
      title,
      xmlUrl: url,
      htmlUrl: link,
      category,
    });
    return Object.fromEntries(
      attributes.flatMap(([name, value]) =>
        value ? [[`@${name}`, value.replace(UNWRITABLE, ' ')]] : [],
      ),
    );
  });
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- only its move to a package of its own is announced
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    format: true,
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
  });
  return builder.build({
    '?xml': { '@version': '1.0', '@encoding': 'UTF-8' },
    opml: {
      '@version': '2.0',
      head: { title: 'Podferry subscriptions', dateCreated: new Date().toUTCString() },
      body: { outline },
    },
  });
}
