const NAME = String.raw`[A-Za-z_\u00c0-\ufffd][\w.:\u00b7-\ufffd-]*`;
const WELL_FORMED = new RegExp(
  String.raw`<(${NAME})((?:[ \t\n]+${NAME}\s*=\s*(?:"[^"<]*"|'[^'<]*')){0,200})\s*(/?)>`,
  'y',
);
/** A value may hold angle brackets, as long as its quotes are in order. */
const WITH_BRACKETS = new RegExp(
  String.raw`<(${NAME})((?:\s+${NAME}\s*=\s*(?:"[^"]{0,2000}"|'[^']{0,2000}')){1,50})\s*(/?)>`,
  'y',
);
const SLOPPY = new RegExp(String.raw`<(${NAME})(\s[^<>]{0,20000}?)??(/?)>`, 'y');
/** A value may hold quotes of its own. The bound on them keeps the search linear. */
const SLOPPY_ATTRIBUTE = new RegExp(
  String.raw`(?<![\w.:\u00b7-\ufffd-])(${NAME})\s*=\s*(?:"((?:[^"]*"){0,20}?[^"]*)"(?=\s*(?:$|[\w:-]{1,40}\s*=)|\s+[\w-]+\s*$)|'([^']*)'|["“”']?([^\s"“”]*))`,
  'g',
);

export const END_TAG = new RegExp(String.raw`</\s*(${NAME})[^<>]{0,200}>`, 'y');

export interface StartTag {
  name: string;
  end: number;
  empty: boolean;
  /** The tag's attributes, rewritten, if they were not well-formed. */
  repaired: string | null;
}

/** The start tag at an offset, or null if the angle bracket there is only text. */
export function readStartTag(source: string, at: number): StartTag | null {
  for (const pattern of [WELL_FORMED, WITH_BRACKETS, SLOPPY]) {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (!match) continue;
    const [, name = '', attributes = '', slash] = match;
    const repaired = pattern === WELL_FORMED ? null : repairAttributes(attributes);
    return { name, end: pattern.lastIndex, empty: slash === '/', repaired };
  }
  return null;
}

function repairAttributes(written: string): string {
  const pairs = Array.from(
    written.matchAll(SLOPPY_ATTRIBUTE),
    ([, name = '', double, single, bare]) => {
      const value = (double ?? single ?? bare ?? '')
        .replaceAll('"', '&quot;')
        .replaceAll('<', '&lt;');
      return ` ${name}="${value}"`;
    },
  );
  return pairs.join('');
}
