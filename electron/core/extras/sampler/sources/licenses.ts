import type { FreesoundSound } from '#shared/contract/extras/sounds.ts';

/** Freesound sends a URL, though its documentation lists names. The first match counts. */
const LICENSES: [pattern: RegExp, name: string, terms: string][] = [
  [/\/publicdomain\/zero\/|^Creative Commons 0$/i, 'CC0', 'Free for any use'],
  [
    /\/licenses\/by-nc\/|^Attribution NonCommercial$/i,
    'CC BY-NC',
    'Credit the author; no commercial use',
  ],
  [/\/licenses\/by\/|^Attribution$/i, 'CC BY', 'Credit the author'],
  [/\/licenses\/sampling\+\/|^Sampling\+$/i, 'Sampling+', 'Credit the author; no advertising'],
];

export function describeLicense(license: string): FreesoundSound['license'] {
  const [, name, terms] = LICENSES.find(([pattern]) => pattern.test(license)) ?? [];
  if (name === undefined || terms === undefined)
    return { name: 'Other licence', terms: "Read its terms on the sound's page" };
  const version = /\/(\d\.\d)(\/|$)/.exec(license)?.[1];
  return { name: version ? `${name} ${version}` : name, terms };
}
