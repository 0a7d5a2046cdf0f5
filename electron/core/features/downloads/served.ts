import { unescape } from 'node:querystring';
import { extensionOf, MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import type { HttpResponse } from '../../platform/net/http-client.ts';

/** What a server says of a file. */
export interface Served {
  /** Without folders or extension, and not yet safe as a name. */
  stem: string;
  modifiedAt: string | null;
}

export function servedBy({ url, header }: Pick<HttpResponse<unknown>, 'url' | 'header'>): Served {
  const given =
    dispositionName(header('content-disposition') ?? '') ?? unescape(new URL(url).pathname);
  const name = given.split(/[/\\]/).at(-1) ?? '';
  const modified = Date.parse(header('last-modified') ?? '');
  return {
    stem: MEDIA_EXTENSIONS.has(extensionOf(name)) ? name.slice(0, name.lastIndexOf('.')) : name,
    modifiedAt: Number.isNaN(modified) ? null : new Date(modified).toISOString(),
  };
}

function dispositionName(header: string): string | undefined {
  const [, encoded] = /filename\*\s*=\s*utf-8'[\w-]*'([^;\s]+)/i.exec(header) ?? [];
  if (encoded !== undefined) return unescape(encoded);
  const [, quoted, bare] = /filename\s*=\s*(?:"((?:\\.|[^"\\])+)"|([^;"]+))/i.exec(header) ?? [];
  const name = quoted?.replaceAll('\\"', '"') ?? bare?.trim();
  // Headers arrive as Latin-1, and many servers put UTF-8 in them.
  const asUtf8 = name && Buffer.from(name, 'latin1').toString();
  return asUtf8?.includes('\uFFFD') ? name : asUtf8;
}
