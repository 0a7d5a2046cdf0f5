import type { ReactNode } from 'react';

/** A name, then facts. A long name gives way, so that the facts stay in sight. */
export function Byline({
  name,
  children,
}: {
  name: string | undefined;
  children: string;
}): ReactNode {
  return (
    <span className="byline muted small">
      {name && <bdi className="truncate">{name}</bdi>}
      <span className="truncate">
        {name && children && ' · '}
        {children}
      </span>
    </span>
  );
}
