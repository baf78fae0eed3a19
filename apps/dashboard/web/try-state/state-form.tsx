import type { ExperimentSummary } from '@ektlab/workspace';
import type { ReactNode, SubmitEvent } from 'react';
import {
  OFFERED_ENSEMBLES,
  SIMULATION_LIMITS,
  type SimulationOrder,
} from '../../src/protocol/simulation.js';
import { Input } from '../design/fields.js';
import { Notice } from '../design/layout.js';
import { stageRevision } from '../stages/stages.js';
import { updateUrlState, useUrlSelect, useUrlState } from '../url-state/url-state.js';
import type { Settings } from './use-simulation.js';

interface StateFormProps {
  readonly experiments: readonly ExperimentSummary[];
  /** The experiment on show, whose ensemble comes first. */
  readonly selected?: ExperimentSummary;
  /** Those of the result on show. */
  readonly shown?: Settings;
  onStart(settings: Settings): void;
  /** Given while a simulation runs. */
  onCancel?(): void;
}

interface EnsembleChoice {
  readonly key: string;
  readonly label: string;
  readonly ensemble: SimulationOrder['ensemble'];
}

/** Each holds the URL's state for the form. The first is the default, and is in the range of most ensembles. */
const EXAMPLES = {
  'Soft gluons': { formula: 'exp(-p^2/6)/p', end: '5', flow: 'static' },
  'Shell of gluons': {
    formula: '0.6*exp(-(p-3)^2/2)',
    ensemble: 'isotropic',
    end: '5',
    flow: 'static',
  },
  Squeezed: {
    formula: '1/(exp(sqrt(px^2+py^2+4*pz^2)/1.2)-1)',
    ensemble: 'anisotropic',
    end: '2',
    flow: 'static',
  },
  'Kurkela-Zhu, expanding': {
    formula: '0.738*exp(-2*(px^2+py^2+16*pz^2)/9.72)/sqrt(px^2+py^2+16*pz^2)',
    ensemble: 'anisotropic',
    end: '30',
    flow: 'bjorken',
  },
};
const [DEFAULTS] = Object.values(EXAMPLES);

function ensemblesOf(experiments: readonly ExperimentSummary[]): EnsembleChoice[] {
  const trained = experiments.filter((experiment) => stageRevision(experiment, 'ensemble'));
  return [
    ...OFFERED_ENSEMBLES.map((key) => ({ key, label: `${key} (pretrained)`, ensemble: key })),
    ...trained.map(({ id, name }) => ({ key: `experiment ${name}`, label: name, ensemble: id })),
  ];
}

export function StateForm(props: StateFormProps): ReactNode {
  const { experiments, selected, shown, onStart, onCancel } = props;
  const isSelected = ({ ensemble }: EnsembleChoice): number => Number(ensemble === selected?.id);
  const choices = ensemblesOf(experiments).sort((a, b) => isSelected(b) - isSelected(a));
  const [choice, ensembleSelect] = useUrlSelect('ensemble', 'Ensemble', choices, {
    nameOf: ({ key }) => key,
    textOf: ({ label }) => label,
  });
  const [formula, setFormula] = useUrlState('formula', DEFAULTS.formula);
  const [end, setEnd] = useUrlState('end', DEFAULTS.end);
  const [flow, flowSelect] = useUrlSelect('flow', 'Plasma', ['static', 'bjorken'], {
    textOf: (name) => (name === 'bjorken' ? 'expanding from τ = 1/Q' : name),
    usual: DEFAULTS.flow,
  });
  const policies = ['refuse', 'extrapolate'];
  const [outside, outsideSelect] = useUrlSelect('outside', 'Outside its range', policies);

  const order = {
    formula,
    ensemble: choice.ensemble,
    end: Number(end),
    expansion: flow === 'bjorken',
    extrapolate: outside === 'extrapolate',
  };
  const { label } = choice;
  const isChanged =
    shown && JSON.stringify([shown.order, shown.label]) !== JSON.stringify([order, label]);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    updateUrlState({ time: undefined });
    onStart({ order, label });
  }

  return (
    <form className="card panel" aria-label="State to evolve" onSubmit={submit}>
      <div className="formula">
        <Input label="f =" required autoCapitalize="off" value={formula} onChange={setFormula} />
      </div>
      <p className="note">
        A formula in p, px, py and pz. Its unit of momentum, whichever you choose, is called Q
        below.
      </p>
      <div className="row settings">
        {ensembleSelect}
        {flowSelect}
        <Input
          label={flow === 'bjorken' ? 'Until τ (1/Q)' : 'Until t (1/Q)'}
          type="number"
          required
          step="any"
          min={0}
          max={SIMULATION_LIMITS.end}
          value={end}
          onChange={setEnd}
        />
        {outsideSelect}
        <button className="primary">Evolve</button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
      {selected && !choices.some(isSelected) && (
        <p className="note">The experiment {selected.name} has no ensemble to try.</p>
      )}
      <div className="row examples">
        <span className="muted">Examples</span>
        {Object.entries(EXAMPLES).map(([name, state]) => (
          <button key={name} type="button" onClick={() => updateUrlState(state)}>
            {name}
          </button>
        ))}
      </div>
      {isChanged && (
        <Notice>
          The settings have changed. What follows is of the earlier ones, until you press Evolve.
        </Notice>
      )}
    </form>
  );
}
