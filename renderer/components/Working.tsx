import type { ReactNode } from 'react';
import { Button } from './Button.tsx';
import { Progress } from './Progress.tsx';

/** Work of unknown length, with a Stop button. */
export function Working({ label, onStop }: { label: string; onStop: () => unknown }): ReactNode {
  return (
    <div className="row">
      <span className="muted" role="status">
        {label}…
      </span>
      <Progress label={label} fraction={null} />
      <Button variant="link" onPress={onStop}>
        Stop
      </Button>
    </div>
  );
}
