import { sort } from 'd3-array';
import type { ReactNode, SubmitEvent } from 'react';
import type { ListedExperiment } from '../../src/protocol/resources.js';
import {
  ENSEMBLES_WITH_QUARKS,
  OFFERED_ENSEMBLES,
  SIMULATION_LIMITS,
  type SimulationOrder,
} from '../../src/protocol/simulation.js';
import { Input } from '../design/fields.js';
import { Notice } from '../design/layout.js';
import { numbersIn } from '../design/format.js';
import { MathText } from '../design/math-text.js';
import { stageRevision } from '../stages/stages.js';
import { updateUrlState, useUrlSelect, useUrlState } from '../url-state/url-state.js';
import type { Settings } from './use-simulation.js';

interface StateFormProps {
  readonly experiments: readonly ListedExperiment[];
  /** The experiment on show, whose ensemble comes first. */
  readonly selected?: ListedExperiment;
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
  readonly hasQuarks: boolean;
  /** Only a closure may serve a range of λ. */
  readonly isClosure: boolean;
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
  'Quarks appear': {
    formula: 'exp(-p^2/6)/p',
    quarks: undefined,
    ensemble: 'isotropic-qcd',
    end: '20',
    flow: 'static',
    photons: undefined,
    dileptons: undefined,
  },
  'Photons and dileptons': {
    formula: 'exp(-p^2/6)/p',
    quarks: undefined,
    ensemble: 'isotropic-qcd',
    end: '20',
    flow: 'static',
    photons: '1, 2, 3, 4, 6',
    dileptons: '1, 2, 3, 4, 6',
  },
};
const [DEFAULTS] = Object.values(EXAMPLES);

function ensemblesOf(experiments: readonly ListedExperiment[]): EnsembleChoice[] {
  const trained = experiments.filter((experiment) => stageRevision(experiment, 'ensemble'));
  return [
    ...OFFERED_ENSEMBLES.map((key) => ({
      key,
      label: `${key} (pretrained)`,
      ensemble: key,
      hasQuarks: ENSEMBLES_WITH_QUARKS.includes(key),
      isClosure: key.startsWith('closure'),
    })),
    ...trained.map(({ id, name, row }) => ({
      key: `experiment ${name}`,
      label: name,
      ensemble: id,
      hasQuarks: Boolean(row.nf),
      isClosure: row.family === 'closure',
    })),
  ];
}

/** In rising order. A blank field asks for none. */
function sizesIn(text: string): number[] | undefined {
  const sizes = sort(new Set(numbersIn(text)));
  return sizes.length ? sizes : undefined;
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
  const [quarks, setQuarks] = useUrlState('quarks', '0');
  const [lambda, setLambda] = useUrlState('lambda', '');
  const [photons, setPhotons] = useUrlState('photons');
  const [dileptons, setDileptons] = useUrlState('dileptons');
  const [end, setEnd] = useUrlState('end', DEFAULTS.end);
  const [flow, flowSelect] = useUrlSelect('flow', 'Plasma', ['static', 'bjorken'], {
    textOf: (name) => (name === 'bjorken' ? 'expanding from τ = 1/Q' : name),
    usual: DEFAULTS.flow,
  });
  const policies = ['refuse', 'extrapolate'];
  const [outside, outsideSelect] = useUrlSelect('outside', 'Outside its range', policies);

  const { label, hasQuarks, isClosure } = choice;
  const order = {
    formula,
    quarks: hasQuarks ? quarks.trim() || '0' : undefined,
    ensemble: choice.ensemble,
    lambda: isClosure && lambda ? Number(lambda) : undefined,
    end: Number(end),
    expansion: flow === 'bjorken',
    extrapolate: outside === 'extrapolate',
    ...(hasQuarks && { photons: sizesIn(photons), dileptons: sizesIn(dileptons) }),
  };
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
        <Input
          label={hasQuarks ? 'f_{g} =' : 'f ='}
          required
          autoCapitalize="off"
          value={formula}
          onChange={setFormula}
        />
        {hasQuarks && (
          <Input label="f_{q} =" autoCapitalize="off" value={quarks} onChange={setQuarks} />
        )}
      </div>
      <p className="note">
        A formula in p, px, py and pz. Its unit of momentum, whichever you choose, is called Q
        below.
        {hasQuarks && (
          <MathText text=" f_{g} is for the gluons. f_{q} is for one state of a quark, so it lies between 0 and 1." />
        )}
      </p>
      <div className="row settings">
        {ensembleSelect}
        {isClosure && (
          <Input
            label="λ"
            type="number"
            step="any"
            min={0}
            placeholder="default"
            value={lambda}
            onChange={setLambda}
          />
        )}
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
        {hasQuarks && (
          <>
            <Input
              label={`Photons at ${flow === 'bjorken' ? 'p_{T}' : 'p'} (Q)`}
              size={12}
              placeholder="such as 1, 2, 4"
              value={photons}
              onChange={setPhotons}
            />
            <Input
              label="Dileptons at M (Q)"
              size={12}
              placeholder="such as 1, 2, 4"
              value={dileptons}
              onChange={setDileptons}
            />
          </>
        )}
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
