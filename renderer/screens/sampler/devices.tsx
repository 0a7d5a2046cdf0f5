import type { ReactNode } from 'react';
import { samplerSpec, samplerSpecs, type SamplerSpec } from '#shared/sampler/specs.ts';
import { SelectField, type Controlled } from '../../components/forms/fields.tsx';

const DEPTHS = { s16: '16-bit', s24: '24-bit', f32: '32-bit float' };

export const FIRST_DEVICE = 'radio-music';

export function describeFormat({ format }: SamplerSpec): string {
  const { container, sampleRate, encoding, channels } = format;
  return `${container.toUpperCase()}, ${sampleRate / 1000} kHz, ${DEPTHS[encoding]}, ${channels === 1 ? 'mono' : 'stereo'}`;
}

export const groupNoun = ({ layout }: SamplerSpec): string =>
  layout.kind === 'kits' ? 'Kit' : 'Bank';

function describeDevice(spec: SamplerSpec): string {
  const { layout, maxSeconds, maxMarkers, memorySeconds, unverified, noCard } = spec;
  return [
    `${describeFormat(spec)}.`,
    layout.kind === 'banks' && `${layout.banks} banks of ${layout.slots}.`,
    layout.kind === 'reels' && `${layout.names.length} reels.`,
    layout.kind === 'kits' && 'Kits of four voices.',
    maxSeconds && `At most ${maxSeconds} s a file.`,
    maxMarkers && `Up to ${maxMarkers} markers a file.`,
    memorySeconds && `Its memory holds about ${memorySeconds} s at once.`,
    noCard,
    unverified && 'No manual confirms this format.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function DeviceField({ value, onChange }: Controlled<string>): ReactNode {
  return (
    <SelectField
      label="Sampler"
      value={value}
      onChange={onChange}
      hint={describeDevice(samplerSpec(value))}
      options={samplerSpecs().map(({ id, name, unverified }) => ({
        value: id,
        label: unverified ? `${name} (unverified)` : name,
      }))}
    />
  );
}
