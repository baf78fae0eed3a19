import './network-sketch.css';
import type { ReactNode } from 'react';
import type { Architecture } from '../../src/protocol/resources.js';
import { Panel } from '../design/layout.js';
import { MathText } from '../design/math-text.js';

const TALLEST = 72;

/** What a member maps from and to, with its layers to scale. */
export function NetworkSketch(props: {
  title: string;
  kernel: string;
  architecture: Architecture;
}): ReactNode {
  const { family, hidden, activation } = props.architecture;
  const widest = Math.max(...hidden);
  const step = (symbol: string, meaning: string): ReactNode => (
    <li>
      <b>
        <MathText text={symbol} />
      </b>
      <span className="note">{meaning}</span>
    </li>
  );
  return (
    <Panel title={props.title}>
      <ol className="sketch">
        {step('f − f_{eq}', 'at rest, at T = 1')}
        <li>
          <span className="layers">
            {hidden.map((nodes, layer) => (
              <span
                key={layer}
                style={{ height: Math.max(20, TALLEST * Math.sqrt(nodes / widest)) }}
              >
                {nodes}
              </span>
            ))}
          </span>
          <span className="note">hidden nodes, {activation}</span>
        </li>
        {step(props.kernel === 'inelastic' ? 'C_{1↔2}' : 'C_{2↔2}', `learned, ${family} family`)}
        {step(
          '∂f/∂t',
          family === 'structured'
            ? 'made to conserve, with the other kernel'
            : 'with the other kernel',
        )}
      </ol>
    </Panel>
  );
}
