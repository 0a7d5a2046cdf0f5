import { z } from 'zod';

/** The firmware takes everything before `=` for the key, so a key may hold letters only. */
export const radioValuesSchema = z.record(
  z.string().regex(/^[A-Za-z]{1,40}$/, 'may hold only letters'),
  z.int().min(0).max(100_000),
);
export type RadioValues = z.infer<typeof radioValuesSchema>;

export const DEFAULT_RADIO_VALUES: RadioValues = {
  MUTE: 0,
  DECLICK: 15,
  ShowMeter: 1,
  meterHIDE: 2000,
  ChanPotImmediate: 1,
  ChanCVImmediate: 1,
  StartPotImmediate: 0,
  StartCVImmediate: 0,
  StartCVDivider: 2,
  Looping: 1,
};

/** Each built-in profile's changes to the default values. */
export const BUILT_IN_RADIO_SETTINGS: ReadonlyMap<string, RadioValues> = new Map<
  string,
  RadioValues
>([
  ['default', {}],
  ['oneshots', { StartCVDivider: 1, Looping: 0 }],
  ['immediate', { StartPotImmediate: 1, StartCVImmediate: 1, StartCVDivider: 1 }],
]);

/** The content of settings.txt. */
export function radioSettingsText(changes: RadioValues): string {
  const all = [...Object.entries(DEFAULT_RADIO_VALUES), ...Object.entries(changes)];
  const settings = new Map(all.map(([key, value]) => [key.toLowerCase(), { key, value }]));
  // The firmware cuts hard unless this is off, whatever MUTE says.
  const fades = ['mute', 'crossfade'].some((key) => settings.get(key)?.value === 1);
  if (fades && !settings.has('anyaudiofiles'))
    settings.set('anyaudiofiles', { key: 'anyAudioFiles', value: 0 });
  return Array.from(settings.values(), ({ key, value }) => `${key}=${value}\n`).join('');
}
