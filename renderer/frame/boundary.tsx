// Keeps a failure in one view from taking the window, and its unsaved work, down with it.
import { Component, Suspense, type ReactNode } from 'react';
import { ErrorState } from '../kit/status.tsx';

interface State {
  readonly failed: boolean;
  readonly error?: unknown;
}

export class Boundary extends Component<{ children: ReactNode }, State> {
  override state: State = { failed: false };

  static getDerivedStateFromError(error: unknown): State {
    return { failed: true, error };
  }

  override render(): ReactNode {
    if (this.state.failed)
      return <ErrorState error={this.state.error} onRetry={() => this.setState({ failed: false })} />;
    return <Suspense>{this.props.children}</Suspense>;
  }
}
