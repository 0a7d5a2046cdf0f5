import type { ReactNode } from 'react';
import { PackView } from './pack/PackView.tsx';
import { Packs } from './Packs.tsx';

/** With an id it shows that pack, and without one all of them. */
export function SamplerScreen({ id }: { id: string }): ReactNode {
  return id === '' ? <Packs /> : <PackView packId={id} />;
}
