import { lazy, Suspense, type ReactNode } from 'react';

// The studio's code is fetched when it is first opened.
const Packs = lazy(async () => ({ default: (await import('./Packs.tsx')).Packs }));
const PackView = lazy(async () => ({ default: (await import('./pack/PackView.tsx')).PackView }));

/** With an id it shows that pack, and without one all of them. */
export function SamplerScreen({ id }: { id: string }): ReactNode {
  return (
    <Suspense fallback={<div className="loading" />}>
      {id === '' ? <Packs /> : <PackView packId={id} />}
    </Suspense>
  );
}
