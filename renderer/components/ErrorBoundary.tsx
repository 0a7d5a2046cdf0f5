import { Component, type ReactNode } from 'react';
import { messageOf } from '#shared/errors.ts';
import { ErrorState } from './Screen.tsx';

/** Keeps a bug in one screen or dialog from blanking the window. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { problem: string | null }> {
  override state: { problem: string | null } = { problem: null };

  static getDerivedStateFromError(error: unknown): { problem: string } {
    return { problem: messageOf(error) };
  }

  override render(): ReactNode {
    const { problem } = this.state;
    if (problem === null) return this.props.children;
    return (
      <ErrorState
        title="This screen ran into a bug"
        message={problem}
        retry={() => this.setState({ problem: null })}
      />
    );
  }
}
