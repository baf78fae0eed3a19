import type { ExperimentSummary } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import {
  REPORT_SAMPLE_PAGES,
  type FamilySamples,
  type Sample,
  type Samples,
} from '../../src/protocol/resources.js';
import { Loaded, useResource } from '../api/resources.js';
import { SNAPSHOT } from '../api/snapshot.js';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { seriesColor } from '../design/colors.js';
import { formatCount } from '../design/format.js';
import { Columns, Notice, Section } from '../design/layout.js';
import { AwaitingStage, stageRevision } from '../stages/stages.js';
import { MOMENTUM_AXIS } from '../physics/quantities.js';
import { useUrlSelect } from '../url-state/url-select.js';
import { useUrlIndex } from '../url-state/url-state.js';
import { AngularMap } from './angular-map.js';
import { OwnSamples } from './own-samples.js';

/** The API gives the paper's C, and every view draws ∂f/∂t = −C. */
const KERNELS = [
  {
    key: 'both',
    symbol: '∂f/∂t',
    of: ({ elastic, inelastic }: Sample) => elastic.map((value, i) => value + inelastic[i]),
  },
  { key: 'elastic', symbol: '(∂f/∂t)_{2↔2}', of: ({ elastic }: Sample) => elastic },
  { key: 'inelastic', symbol: '(∂f/∂t)_{1↔2}', of: ({ inelastic }: Sample) => inelastic },
];
type Kernel = (typeof KERNELS)[number];

/** Samples near equilibrium are far smaller than the rest, and show only on a scale of their own. */
const SCALES = ['common', 'each its own'];

function toUnitSize(values: readonly number[]): number[] {
  const size = Math.max(...values.map(Math.abs)) || 1;
  return values.map((value) => value / size);
}

const PAGES = SNAPSHOT ? REPORT_SAMPLE_PAGES : 1_000_000;

function FamilyPanel(props: {
  family: FamilySamples;
  kernel: Kernel;
  isCommon: boolean;
}): ReactNode {
  const { family, kernel, isCommon } = props;
  const { name, p, samples, train, validation, own, error } = family;
  const [mapped, mapSelect] = useUrlSelect(`map.${name}`, 'Map of', samples, {
    nameOf: ({ index }) => String(index),
    textOf: ({ index }) => `sample ${index}`,
  });
  const seriesOf = (values: (sample: Sample) => readonly number[]): Series[] =>
    samples.map((sample, place) => ({
      name: `sample ${sample.index}`,
      color: seriesColor(place),
      style: 'line',
      x: p,
      y: isCommon ? values(sample) : toUnitSize(values(sample)),
    }));
  const controls = (
    <>
      <span className="muted">
        {formatCount(train, 'sample')} for training, {validation.toLocaleString('en')} for
        validation
      </span>
      {mapped?.angular && mapSelect}
    </>
  );
  const averaged = mapped?.angular ? 'Averaged over directions.' : undefined;
  return (
    <Section title={name} controls={controls}>
      {error ? (
        <Notice fault>{error}</Notice>
      ) : own ? (
        <OwnSamples name={name} own={own} />
      ) : (
        <Columns count={mapped?.angular ? 3 : 2}>
          <Chart
            id="samples"
            title={`Input, ${name}`}
            height={230}
            x={MOMENTUM_AXIS}
            y={{ label: `p³(f − f_{eq}) / ${isCommon ? 'T³' : 'its peak'}` }}
            series={seriesOf(({ deviation }) => deviation)}
            note={averaged}
          />
          <Chart
            id="samples"
            title={`Output, ${name}`}
            height={230}
            x={MOMENTUM_AXIS}
            y={{ label: `p³ ${kernel.symbol} / ${isCommon ? 'T⁴' : 'its peak'}` }}
            series={seriesOf((sample) => kernel.of(sample).map((value) => -value))}
            note={averaged}
          />
          {mapped?.angular && <AngularMap family={family} sample={mapped} />}
        </Columns>
      )}
    </Section>
  );
}

function Families({ id, revision }: { id: number; revision: string }): ReactNode {
  const [page, setPage] = useUrlIndex('page', PAGES, 0);
  const [kernel, kernelSelect] = useUrlSelect('kernel', 'Kernel', KERNELS, {
    nameOf: ({ key }) => key,
  });
  const [scale, scaleSelect] = useUrlSelect('scale', 'Scale', SCALES);
  const resource = useResource<Samples>(`experiments/${id}/samples/${page}`, revision);
  const ofStates = !resource.value?.some(({ own }) => own);
  const controls = (
    <>
      {ofStates && kernelSelect}
      {ofStates && scaleSelect}
      <button onClick={() => setPage((page + 1) % PAGES)}>Other samples</button>
    </>
  );
  return (
    <>
      <Section title="Training data" controls={controls}>
        <p className="muted">
          Random samples of each family
          {ofStates && ', at unit temperature. The paper’s C is −∂f/∂t'}.
        </p>
      </Section>
      <Loaded resource={resource}>
        {(families) =>
          families.map((family) => (
            <FamilyPanel
              key={family.name}
              family={family}
              kernel={kernel}
              isCommon={scale === SCALES[0]}
            />
          ))
        }
      </Loaded>
    </>
  );
}

export function DataView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  const revision = stageRevision(experiment, 'generate');
  if (!revision) return <AwaitingStage experiment={experiment} name="generate" />;
  return <Families id={experiment.id} revision={revision} />;
}
