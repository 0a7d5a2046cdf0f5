import { useState, type ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import type { Planning } from './use-plan.ts';

/** Offers to rename the files whose names sort in the wrong order. */
export function NamesOffer({ planning }: { planning: Planning }): ReactNode {
  const { query, choices, choose, isSyncing } = planning;
  const [isPutOff, setIsPutOff] = useState(false);
  if (isSyncing) return null;
  if (choices.acceptNames) {
    return (
      <Notice
        actions={<Button onPress={() => choose({ acceptNames: false })}>Keep the old names</Button>}
      >
        Sync gives the files the new names in its plan. The player loses its bookmarks in those
        files.
      </Notice>
    );
  }
  const count = query.data?.betterNames ?? 0;
  if (count === 0 || isPutOff) return null;
  return (
    <Notice
      actions={
        <>
          <Button onPress={() => choose({ acceptNames: true })}>Review new names</Button>
          <Button onPress={() => setIsPutOff(true)}>Not now</Button>
        </>
      }
    >
      Some episodes play in the wrong order because of their names. Renaming {plural(count, 'file')}{' '}
      fixes that, but the player loses its bookmarks in renamed files.
    </Notice>
  );
}
