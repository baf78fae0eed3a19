import type { ReactNode } from 'react';
import { stateLabel } from './format.js';

/** Each state has a sign of its own, so that colour is never the only cue. */
const STATES = {
  pending: ['○', 'plain'],
  running: ['●', 'active'],
  complete: ['✓', 'good'],
  passed: ['✓', 'good'],
  pruned: ['⊣', 'plain'],
  stopped: ['‖', 'plain'],
  interrupted: ['‖', 'plain'],
  failed: ['✕', 'bad'],
  unjudged: ['?', 'plain'],
  outdated: ['↻', 'plain'],
} as const;

export function Badge({ state }: { state: keyof typeof STATES }): ReactNode {
  const [sign, tone] = STATES[state];
  return (
    <span className={`badge badge-${tone}`}>
      <span aria-hidden>{sign} </span>
      {stateLabel(state)}
    </span>
  );
}
