import fc from 'fast-check';

/** Seeded, so that a failure comes back. Set PODFERRY_SEED to explore further. */
export const seeded = (numRuns: number) => ({
  numRuns,
  seed: Number(process.env.PODFERRY_SEED ?? 20260501),
});

const AWKWARD = [
  ...' ./\\:*?"<>|_-\t\0éÉßøİıſ日😀\u0301\u200d\u202e',
  'CON',
  'nul',
  'LPT1',
  'a',
  'A',
  '..',
  '.mp3',
];

export const awkwardText = fc.oneof(
  fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 8 }),
  fc.string({ unit: 'grapheme', maxLength: 90, size: 'max' }),
  fc.string({ unit: 'binary' }),
);

/** Written from the rules of FAT, exFAT and Windows, apart from the code that it checks. */
export function nameFault(name: string, maxBytes: number) {
  const stem = name.includes('.') ? name.slice(0, name.lastIndexOf('.')) : name;
  if (name === '') return 'empty';
  if (Buffer.byteLength(name) > maxBytes) return 'too long';
  if (!name.isWellFormed() || name !== name.normalize('NFC')) return 'not NFC';
  if (/[<>:"/\\|?*\p{Cc}]/u.test(name)) return 'forbidden character';
  if (/^[. ]|[. ]$| {2}/.test(name)) return 'dot or space';
  if (name.endsWith('.mp3') && /[. ]$/.test(stem)) return 'dot or space at the end of the stem';
  if (/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name)) return 'reserved';
  return null;
}
