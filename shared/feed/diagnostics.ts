/** An error breaks at least some readers. A warning is bad practice; the feed still works. */
export type Severity = 'error' | 'warning' | 'info';

export interface Diagnostic {
  severity: Severity;
  code: DiagnosticCode;
  message: string;
  line: number | null;
  /** How the publisher can fix the problem. */
  fix: string;
}

const RULES = {
  'wrong-encoding': ['error', 'Save the feed as UTF-8, and declare that.'],
  'charset-conflict': [
    'warning',
    'Make the server and the XML declaration name the encoding that is used.',
  ],
  'junk-before-xml': ['error', 'Remove everything before the XML declaration.'],
  'junk-after-xml': ['error', 'Remove everything after the last closing tag.'],
  'control-character': ['error', 'Remove it: XML cannot hold control characters.'],
  'bare-ampersand': ['error', 'Write &amp;, in URLs too.'],
  'bare-angle-bracket': ['error', 'Write &lt;, or put the text in a CDATA section.'],
  'undefined-entity': ['error', 'Write the character itself, or its number, such as &#160;.'],
  'external-entity': ['warning', 'Write its text in place: readers do not load other files.'],
  'malformed-tag': ['error', 'Give each attribute once, with its value in quotes.'],
  'mismatched-tag': ['error', 'Close each element with the name that opened it.'],
  'unclosed-section': ['error', 'End a CDATA section with ]]> and a comment with -->.'],
  'cut-off': ['error', 'Upload the whole file again, and check what writes it.'],
  'undeclared-prefix': ['error', 'Declare it with an xmlns attribute on the root element.'],
  'wrong-namespace': ['warning', 'Use the exact URI: many readers compare it letter by letter.'],
  'unreadable-date': [
    'warning',
    'Write it as Fri, 01 May 2026 12:00:00 +0000, or in Atom as 2026-05-01T12:00:00Z.',
  ],
  'nonstandard-date': [
    'warning',
    'RSS wants Fri, 01 May 2026 12:00:00 +0000, and Atom 2026-05-01T12:00:00Z.',
  ],
  'unreadable-value': [
    'warning',
    'Write it in the form that its element asks for, or leave it out.',
  ],
  'incomplete-tag': ['warning', 'Add what is missing, or remove the element.'],
  'repeated-tag': ['warning', 'Keep one of them.'],
  'draft-tag': ['info', 'Few apps read it. See the podcast: namespace for what replaced it.'],
  'insecure-address': ['info', 'The podcast: namespace asks for https URLs.'],
  'relative-address': ['warning', 'Give the full URL, starting with https://.'],
  'missing-title': ['error', 'Add a title element.'],
  'missing-description': ['warning', 'Add a description of the show.'],
  'missing-link': ['warning', "Add the URL of the show's web site."],
  'missing-id': ['warning', 'Atom requires an id that never changes.'],
  'missing-art': ['warning', 'Add an itunes:image of 1400 to 3000 pixels square.'],
  'missing-language': ['warning', 'Add a language element, such as en or pt-BR.'],
  'invalid-language': ['warning', 'Use a code such as en or pt-BR.'],
  'missing-author': ['warning', 'Add an itunes:author element.'],
  'missing-self-link': ['warning', 'Add an atom:link with rel="self" and the feed\'s URL.'],
  'invalid-podcast-guid': ['warning', 'Make it a UUID, and never change it.'],
  'no-episodes': ['warning', 'Add an item with an enclosure.'],
  'missing-episode-title': ['warning', 'Add a title element.'],
  'missing-guid': ['warning', 'Give each episode a guid that never changes.'],
  'repeated-guid': [
    'error',
    'Give each episode a guid of its own: most apps show only one of them.',
  ],
  'missing-enclosure': ['warning', 'Add an enclosure with the URL of the audio.'],
  'invalid-enclosure': ['error', 'Give the enclosure a full http or https URL.'],
  'incomplete-enclosure': ['warning', "Give the file's size in bytes and its media type."],
  'repeated-enclosure': ['warning', 'Give each episode a file of its own.'],
  'missing-date': ['warning', 'Add the date of publication.'],
  'future-date': ['warning', 'Check the date: some apps hide such episodes.'],
  'script-in-notes': ['warning', 'Remove it: apps strip scripts and frames, or refuse the feed.'],
} as const satisfies Record<string, readonly [Severity, string]>;

export type DiagnosticCode = keyof typeof RULES;

/** A fault in a template repeats in every episode. */
const MAX_OF_PER_KIND = 25;
const QUOTE_LENGTH = 80;

export class Diagnostics {
  readonly #found: Diagnostic[] = [];
  readonly #counts = new Map<DiagnosticCode, number>();

  add(code: DiagnosticCode, line: number | null, message: string): void {
    const count = (this.#counts.get(code) ?? 0) + 1;
    this.#counts.set(code, count);
    const [severity, fix] = RULES[code];
    if (count <= MAX_OF_PER_KIND) this.#found.push({ severity, code, message, line, fix });
  }

  /** In the order of their lines, with a last one for each kind that was cut short. */
  list(): Diagnostic[] {
    const rest = [...this.#counts].flatMap(([code, count]): Diagnostic[] => {
      const [severity, fix] = RULES[code];
      const message = `There are ${count - MAX_OF_PER_KIND} more of this kind.`;
      return count > MAX_OF_PER_KIND ? [{ severity, code, message, line: null, fix }] : [];
    });
    return [...this.#found.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)), ...rest];
  }
}

export function quoted(text: string): string {
  return `"${text.length > QUOTE_LENGTH ? `${text.slice(0, QUOTE_LENGTH)}…` : text}"`;
}
