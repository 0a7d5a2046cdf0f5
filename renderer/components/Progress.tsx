import './Progress.css';
import type { ReactNode } from 'react';
import { ProgressBar } from 'react-aria-components';

/** A null fraction is work of unknown length. */
export function Progress({
  label,
  fraction,
}: {
  label: string;
  fraction: number | null;
}): ReactNode {
  return (
    <ProgressBar
      className="progress"
      aria-label={label}
      value={(fraction ?? 0) * 100}
      isIndeterminate={fraction === null}
    >
      <span
        data-unknown={fraction === null || undefined}
        style={{ width: `${(fraction ?? 0.3) * 100}%` }}
      />
    </ProgressBar>
  );
}
