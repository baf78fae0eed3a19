import './layout.css';
import { useId, type ReactNode } from 'react';
import { MathText } from './math-text.js';

interface BlockProps {
  readonly title: string;
  /** Shown beside the title. */
  readonly controls?: ReactNode;
  readonly children: ReactNode;
}

export function Section({ title, controls, children }: BlockProps): ReactNode {
  return (
    <div className="section">
      <header className="row">
        <h2>{title}</h2>
        {controls}
      </header>
      {children}
    </div>
  );
}

export function Panel(props: BlockProps & { note?: string; role?: 'figure' }): ReactNode {
  const { title, controls, children, note, role = 'group' } = props;
  const id = useId();
  return (
    <div className="card panel" role={role} aria-labelledby={id}>
      <header className="row">
        <h3 id={id}>
          <MathText text={title} />
        </h3>
        {controls}
      </header>
      {children}
      {note && (
        <p className="note">
          <MathText text={note} />
        </p>
      )}
    </div>
  );
}

/** Up to `count` columns, and fewer on a narrow screen. */
export function Columns({ count, children }: { count: 2 | 3; children: ReactNode }): ReactNode {
  return <div className={`columns columns-${count}`}>{children}</div>;
}

export function Notice({ fault, children }: { fault?: boolean; children: ReactNode }): ReactNode {
  return (
    <div className="card notice" role={fault ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

/** A strip of headline figures, by their labels. */
export function Readings({ values }: { values: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="readings">
      {Object.entries(values).map(([label, value]) => (
        <div key={label}>
          <dt className="caption">{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
