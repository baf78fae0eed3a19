import './try-state.css';
import type { ReactNode } from 'react';
import type { Facts } from '../chart/caption.js';
import { Subject } from '../chart/subject.js';
import { formatDuration } from '../design/format.js';
import { Notice, Section } from '../design/layout.js';
import type { WorkspaceProps } from '../experiments/experiments-view.js';
import { SimulationCharts } from './simulation-charts.js';
import { StateForm } from './state-form.js';
import { useSimulation, type SimulationRun } from './use-simulation.js';

function Progress({ run }: { run: SimulationRun }): ReactNode {
  return (
    <div className="sides">
      {(['ensemble', 'solver'] as const).map((side) => {
        const { fraction, seconds } = run[side];
        const unfinished = `${run.state === 'running' ? '' : 'stopped at '}${Math.floor(100 * fraction)}%`;
        return (
          <p key={side}>
            <span className="caption">{side}</span>{' '}
            <span>{seconds === undefined ? unfinished : `done in ${formatDuration(seconds)}`}</span>
            <progress aria-label={side} value={fraction} />
          </p>
        );
      })}
    </div>
  );
}

function factsOfRun({ order, label, setup }: SimulationRun): Facts {
  return {
    ...(order.quarks === undefined
      ? { formula: order.formula }
      : { 'gluons’ formula': order.formula, 'quarks’ formula': order.quarks }),
    ensemble: label,
    λ: setup?.lambda,
    flavours: setup?.nf || undefined,
    grid: setup?.shape.filter((count) => count > 1).join('×'),
    plasma: order.expansion ? 'expanding' : 'static',
  };
}

/** A result names its own settings, since the form may have moved on. */
function Result({ run }: { run: SimulationRun }): ReactNode {
  const facts = factsOfRun(run);
  const named = Object.entries(facts).filter(([, value]) => value !== undefined);
  return (
    <Subject of={facts}>
      <Section title="Result">
        <dl className="row facts">
          {named.map(([key, value]) => (
            <div key={key}>
              <dt className="muted">{key}</dt> <dd>{value}</dd>
            </div>
          ))}
        </dl>
        {(run.state === 'running' || run.setup) && <Progress run={run} />}
        {run.state === 'cancelled' && <Notice>Cancelled.</Notice>}
        {run.failures.map((message, place) => (
          <Notice key={place} fault>
            <pre className="failure">{message}</pre>
          </Notice>
        ))}
        {run.warnings.map((message) => (
          <Notice key={message}>Warning: {message}</Notice>
        ))}
      </Section>
      {run.setup && run.ensemble.frames.length > 0 && <SimulationCharts {...run} {...run.setup} />}
    </Subject>
  );
}

export function TryStateView({ experiments, experiment }: WorkspaceProps): ReactNode {
  const { run, start, cancel } = useSimulation();
  return (
    <>
      <Section title="Try a state">
        <StateForm
          experiments={experiments}
          selected={experiment}
          shown={run}
          onStart={start}
          onCancel={run?.state === 'running' ? cancel : undefined}
        />
      </Section>
      {run && <Result run={run} />}
    </>
  );
}
