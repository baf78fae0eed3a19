import { Component, type ReactNode } from 'react';
import { Notice } from '../design/layout.js';

/** Keeps the rest of the page working when a view cannot draw what it was given. */
export class ViewBoundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return <Notice fault>This view cannot be drawn. {String(this.state.error)}</Notice>;
  }
}
