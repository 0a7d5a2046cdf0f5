import './Screen.css';
import { CircleAlert, type LucideIcon } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import type { Query } from '../api/use-query.ts';
import { Button } from './Button.tsx';

interface ScreenHeaderProps {
  title: string;
  subtitle?: ReactNode;
  lead?: ReactNode;
  children?: ReactNode;
}

export function ScreenHeader({ title, subtitle, lead, children }: ScreenHeaderProps): ReactNode {
  return (
    <header className="row screen-header">
      {lead}
      <div className="grow">
        <h1 className="truncate" dir="auto" title={title}>
          {title}
        </h1>
        {subtitle && <p className="muted truncate">{subtitle}</p>}
      </div>
      <div className="row">{children}</div>
    </header>
  );
}

/** A titled group of fields. */
export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const id = useId();
  return (
    <section className="section" aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      <div className="stack">{children}</div>
    </section>
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  actions?: ReactNode;
}

/** Says what a place is for, and offers the next step. */
export function EmptyState({ icon: Icon, title, children, actions }: EmptyStateProps): ReactNode {
  return (
    <div className="pane empty-state">
      <span className="icon-badge empty-icon">
        <Icon aria-hidden />
      </span>
      <h2>{title}</h2>
      {children && <p className="muted">{children}</p>}
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

interface ErrorStateProps {
  title: string;
  message: string;
  retry: () => void;
}

export function ErrorState({ title, message, retry }: ErrorStateProps): ReactNode {
  return (
    <EmptyState
      icon={CircleAlert}
      title={title}
      actions={<Button onPress={retry}>Try again</Button>}
    >
      <span role="alert">{message}</span>
    </EmptyState>
  );
}

interface LoadedProps<Data> {
  query: Query<Data>;
  what: string;
  /** Shown in place of an empty list. */
  empty?: ReactNode;
  children: (data: Data) => ReactNode;
}

/** Shows a query's loading and error states, and its data through `children`. */
export function Loaded<Data>({ query, what, empty, children }: LoadedProps<Data>): ReactNode {
  if (query.error !== null)
    return (
      <ErrorState title={`Could not load ${what}`} message={query.error} retry={query.reload} />
    );
  if (query.data === undefined)
    return (
      <div className="loading" role="status">
        <span className="visually-hidden">Loading {what}</span>
      </div>
    );
  const isEmpty = Array.isArray(query.data) && query.data.length === 0;
  return (isEmpty && empty) || children(query.data);
}

/** The number on a sidebar link. Zero shows nothing. */
export function Count({ value = 0 }: { value: number | undefined }): ReactNode {
  return value > 0 && <span className="muted small push">{value.toLocaleString('en')}</span>;
}
