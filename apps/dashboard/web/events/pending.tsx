import type { ReactNode } from 'react';

/** Hides what was loaded for an earlier choice, until that for the present one arrives. */
export function Pending(props: { isCurrent: boolean; children: ReactNode }): ReactNode {
  return (
    <div className="pending">
      {!props.isCurrent && (
        <p className="note" role="status" aria-busy>
          Loading…
        </p>
      )}
      <div className="section" inert={!props.isCurrent}>
        {props.children}
      </div>
    </div>
  );
}
