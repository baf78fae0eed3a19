import './network-sketch.css';
import type { Sketch } from '@ektlab/surrogates';
import type { ReactNode } from 'react';
import type { TrialDetail } from '../../src/protocol/resources.js';
import { Panel } from '../design/layout.js';
import { MathText } from '../design/math-text.js';

const TALLEST = 72;

/** What a member maps from and to, with its layers to scale. */
export function NetworkSketch(props: Partial<TrialDetail> & { title: string }): ReactNode {
  if (!props.architecture) return null;
  const { hidden, activation } = props.architecture;
  const heightOf = (nodes: number): number =>
    Math.max(20, TALLEST * Math.sqrt(nodes / Math.max(...hidden)));
  const step = ({ symbol, meaning }: Sketch['before'][number]): ReactNode => (
    <li key={symbol}>
      <b>
        <MathText text={symbol} />
      </b>
      <span className="note">{meaning}</span>
    </li>
  );
  return (
    <Panel title={props.title}>
      <ol className="row sketch">
        {props.sketch?.before.map(step)}
        <li>
          <span className="row layers">
            {hidden.map((nodes, layer) => (
              <span key={layer} style={{ height: heightOf(nodes) }}>
                {nodes}
              </span>
            ))}
          </span>
          <span className="note">hidden nodes, {activation}</span>
        </li>
        {props.sketch?.after.map(step)}
      </ol>
    </Panel>
  );
}
