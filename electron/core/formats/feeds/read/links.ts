import type { Link } from '#shared/feed/model.ts';
import { attributeOf, type XmlElement } from '../../../platform/xml/element.ts';
import type { Fields } from './fields.ts';

const FEED_TYPE = /(rss|atom|rdf)\+xml/;

/** Atom's links of one relation. RSS feeds carry them too, at times without the prefix. */
export function linkElements(fields: Fields, relation: string): XmlElement[] {
  return fields.all('atom:link', 'link').filter((element) => {
    const written = attributeOf(element, 'rel')?.toLowerCase() ?? 'alternate';
    return (
      attributeOf(element, 'href') !== null && written.replace(/^.*\/relation\//, '') === relation
    );
  });
}

export function linkTo(fields: Fields, ...relations: string[]): string | null {
  return fields.urlOf(relations.flatMap((relation) => linkElements(fields, relation))[0], 'href');
}

const leadsToFeed = (element: XmlElement): boolean =>
  FEED_TYPE.test(attributeOf(element, 'type') ?? '');

/** The web page of a show or an episode. */
export function pageLink(fields: Fields): string | null {
  const pages = linkElements(fields, 'alternate').filter((element) => !leadsToFeed(element));
  const page =
    pages.find((element) => (attributeOf(element, 'type') ?? 'html').includes('html')) ?? pages[0];
  return fields.first(['link'], (element) => fields.urlOf(element)) ?? fields.urlOf(page, 'href');
}

/** Related feeds, and other editions of this one. */
export function relatedLinks(fields: Fields): Link[] {
  const elements = [
    ...linkElements(fields, 'related'),
    ...linkElements(fields, 'alternate').filter(leadsToFeed),
    ...fields.all('dc:relation', 'dcterms:relation'),
  ];
  return elements.flatMap((element) => {
    const url = fields.urlOf(element, 'href', 'rdf:resource');
    return url === null
      ? []
      : { url, title: attributeOf(element, 'title'), type: attributeOf(element, 'type') };
  });
}
