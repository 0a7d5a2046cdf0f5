import type { ReactNode } from 'react';
import type { RepeatMode } from '#shared/contract/repeats.ts';
import { succeeds } from '../../api/act.ts';
import { SelectField } from '../../components/forms/fields.tsx';

const MODES: Record<RepeatMode, string> = {
  off: 'Off',
  ask: 'Skip those that I choose',
  on: 'Skip all but those that I keep',
};

interface Props {
  showId: string;
  mode: RepeatMode;
}

export function RepeatModeField({ showId, mode }: Props): ReactNode {
  return (
    <SelectField
      inline
      label="Skip repeats"
      options={MODES}
      value={mode}
      onChange={(chosen: RepeatMode) => succeeds('repeats.setMode', { showId, mode: chosen })}
    />
  );
}
