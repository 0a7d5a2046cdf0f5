import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readOtherLibrary } from '../../electron/core/features/imports/read-library.ts';
import type { Case } from './score.ts';

/** The expected number comes from a plain search of the text, for addresses with a host in them. */
export function opmlCases(corpus: string): Promise<Case[]> {
  const folder = path.join(corpus, 'opml');
  return Promise.all(
    readdirSync(folder).map(async (name) => {
      const place = path.join(folder, name);
      const written = readFileSync(place, 'utf8').match(/xmlUrl="(\w+:\/\/)?[\w-]+\.[^"]+/gi) ?? [];
      // A bare host is the same address with or without its slash.
      const expected = new Set(written.map((address) => address.replace(/(\/\/[^/]+)\/$/, '$1')))
        .size;
      return {
        name,
        comparisons: [
          {
            field: 'feeds',
            expected,
            actual: (await readOtherLibrary({ source: place })).shows.length,
          },
        ],
      };
    }),
  );
}
