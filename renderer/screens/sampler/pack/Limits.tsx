import type { ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import type { Layout } from '#shared/sampler/layout.ts';
import { Button } from '../../../components/Button.tsx';
import { Notice } from '../../../components/Notice.tsx';
import { removeSamples } from './actions.tsx';

export function Warnings({ warnings }: { warnings: readonly string[] }): ReactNode {
  if (warnings.length === 0) return null;
  if (warnings.length === 1) return <Notice tone="warning">{warnings[0]}</Notice>;
  return (
    <Notice tone="warning" details={warnings}>
      {plural(warnings.length, 'thing')} to know:
    </Notice>
  );
}

/** What the device will not take, known before anything is converted. */
export function Limits({ packId, layout }: { packId: string; layout: Layout }): ReactNode {
  const { placed, unplaced, warnings } = layout;
  const inSlots = new Set(placed.flatMap(({ segments }) => segments.map(({ id }) => id)));
  const outside = unplaced.filter(({ id }) => !inSlots.has(id));
  return (
    <>
      {unplaced.length > 0 && (
        <Notice
          tone="error"
          details={unplaced.map(({ name, reason }) => `${name} ${reason}.`)}
          actions={
            outside.length > 0 && (
              <Button onPress={() => removeSamples(packId, outside)}>Remove…</Button>
            )
          }
        >
          This does not fit, and will be left out:
        </Notice>
      )}
      <Warnings warnings={warnings} />
    </>
  );
}
