import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import { describeIssues } from '#shared/validation.ts';
import { decodeText, markedEncoding } from '../../../platform/text/decode.ts';
import { sha256 } from '../../../platform/text/digest.ts';
import { tryJson } from '../../../platform/text/json.ts';
import { MAX_XML_BYTES } from '../../../platform/xml/bytes.ts';
import type { Target } from '../model.ts';
import { displayUrl } from '../urls.ts';

const MAX_LINE_LENGTH = 2 * MAX_XML_BYTES;

const rowSchema = z.object({
  source_db: z.object({ feed_guid: z.string(), feed_url: z.string(), title: z.string() }),
  fetch: z.object({
    final_url: z.string().nullish(),
    http_status: z.int().nullish(),
    content_sha256: z.string().nullish(),
  }),
  raw_xml: z.string().nullish(),
});

export interface Line {
  text: string;
  /** From 1. */
  number: number;
  /** Roughly where in the file the line ends. */
  bytesRead: number;
  /** False for a last line without its line end, which may still be being written. */
  isEnded: boolean;
}

/** The lines of an NDJSON file of any size, however an editor saved it. */
export async function* linesOf(file: string): AsyncGenerator<Line> {
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  let [rest, number, bytesRead, endedInReturn] = ['', 0, 0, false];
  let finish = (line: string): string => line;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    if (!decoder) {
      const marked = markedEncoding(chunk) ?? 'utf-8';
      // Without a UTF-16 or UTF-32 mark, the raw bytes are kept so that each line is decoded as a whole.
      if (marked === 'utf-8') finish = (line) => decodeText(Buffer.from(line, 'latin1'));
      decoder = iconv.getDecoder(marked === 'utf-8' ? 'binary' : marked);
    }
    bytesRead += chunk.length;
    const text = decoder.write(chunk);
    const pieces = (endedInReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/);
    endedInReturn = text.endsWith('\r');
    const unended = pieces.pop() ?? '';
    for (const piece of pieces) {
      yield { text: finish(rest + piece), number: (number += 1), bytesRead, isEnded: true };
      rest = '';
    }
    rest += unended;
    if (rest.length > MAX_LINE_LENGTH)
      throw new AppError('too-large', `Line ${number + 1} of ${file} is longer than 200 MB.`);
  }
  if (rest !== '') yield { text: finish(rest), number: number + 1, bytesRead, isEnded: false };
}

/** A cached row as a target. It lacks `cached` where the row lacks `raw_xml`. */
export function readRow(line: string): Target {
  const value = tryJson(line.trim());
  if (value === undefined) throw new AppError('invalid-input', 'It is not JSON.');
  const { data, error } = rowSchema.safeParse(value);
  if (!data) throw new AppError('invalid-input', describeIssues(error));
  const { source_db: source, fetch, raw_xml: xml } = data;
  const target = { url: source.feed_url, guid: source.feed_guid, trusted: false };
  if (!xml) return target;
  const finalUrl = displayUrl(fetch.final_url || source.feed_url);
  if (!/^https?:\/\//.test(finalUrl) || !URL.canParse(finalUrl))
    throw new AppError('invalid-input', `"${finalUrl.slice(0, 200)}" is not a valid URL.`);
  // The XML is already decoded, whatever encoding its declaration names.
  const contentType = 'application/xml; charset=utf-8';
  return {
    ...target,
    cached: {
      document: { bytes: Buffer.from(xml), url: finalUrl, contentType },
      hash: fetch.content_sha256 || sha256(xml),
      status: fetch.http_status ?? 200,
      finalUrl,
      // A row does not say whether its redirects were permanent.
      permanentUrl: displayUrl(source.feed_url),
    },
  };
}
