import type { ReactNode } from 'react';
import {
  REPORT_SAMPLE_PAGES,
  type FamilySamples,
  type ListedExperiment,
  type Sample,
  type Samples,
} from '../../src/protocol/resources.js';
import { SNAPSHOT } from '../api/request.js';
import { Loaded, useResource } from '../api/resources.js';
import type { ChartSpec, Points, SeriesStyle } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { seriesColor } from '../design/colors.js';
import { formatCount, formatNumber, sentences } from '../design/format.js';
import { Columns, Notice, Section } from '../design/layout.js';
import { MOMENTUM_AXIS } from '../physics/quantities.js';
import { useSpecies } from '../physics/species.js';
import { AwaitingStage, stageRevision } from '../stages/stages.js';
import { useUrlIndex, useUrlSelect } from '../url-state/url-state.js';
import { AngularMap } from './angular-map.js';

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

/** One side of what a surrogate learns, in the samples of a family. */
interface SampleChart extends Pick<ChartSpec, 'x' | 'y'> {
  readonly style: SeriesStyle;
  readonly curves: readonly (Points & { name: string })[];
}

function sampleName({ index, quarkShare }: Pick<Sample, 'index' | 'quarkShare'>): string {
  return `sample ${index}${quarkShare === undefined ? '' : ` (${formatNumber(100 * quarkShare, 2)}%)`}`;
}

/** The input and the output. A surrogate that does not learn from f describes its own. */
function chartsOf(
  { p, samples, own }: FamilySamples,
  kernel: Kernel,
  isCommon: boolean,
): SampleChart[] {
  if (own) {
    return (['input', 'output'] as const).map((side) => ({
      x: { label: own[0].labels.x },
      y: { label: own[0].labels[side] },
      style: 'dots',
      curves: own.map((sample) => ({ name: sampleName(sample), x: sample.x, y: sample[side] })),
    }));
  }
  const scaled = (y: readonly number[]): readonly number[] => (isCommon ? y : toUnitSize(y));
  const sides = [
    ['p³(f − f_{eq})', 'T³', ({ deviation }: Sample) => deviation],
    [`p³ ${kernel.symbol}`, 'T⁴', (sample: Sample) => kernel.of(sample).map((value) => -value)],
  ] as const;
  return sides.map(([symbol, unit, valuesOf]) => ({
    x: MOMENTUM_AXIS,
    y: { label: `${symbol} / ${isCommon ? unit : 'its peak'}` },
    style: 'line',
    curves: samples.map((sample) => ({
      name: sampleName(sample),
      x: p,
      y: scaled(valuesOf(sample)),
    })),
  }));
}

function Family({ family, charts }: { family: FamilySamples; charts: SampleChart[] }): ReactNode {
  const { name, samples, train, validation, error } = family;
  const [mapped, mapSelect] = useUrlSelect(`map.${name}`, 'Map of', samples, {
    nameOf: ({ index }) => String(index),
    textOf: sampleName,
  });
  const note = sentences(
    mapped?.angular && 'Averaged over directions.',
    family.quarks && 'The brackets give the quarks’ share of the energy.',
  );
  const controls = (
    <>
      <span className="muted">
        {formatCount(train, 'sample')} for training, {validation.toLocaleString('en')} for
        validation
      </span>
      {mapped?.angular && mapSelect}
    </>
  );
  return (
    <Section title={name} controls={controls}>
      {error ? (
        <Notice fault>{error}</Notice>
      ) : (
        <Columns count={mapped?.angular ? 3 : 2}>
          {charts.map(({ style, curves, ...axes }, side) => (
            <Chart
              key={side}
              {...axes}
              id="samples"
              title={`${side ? 'Output' : 'Input'}, ${name}`}
              height={230}
              series={curves.map((curve, place) => ({
                ...curve,
                color: seriesColor(place),
                style,
              }))}
              note={note}
            />
          ))}
          {mapped?.angular && <AngularMap {...family} sample={mapped} />}
        </Columns>
      )}
    </Section>
  );
}

function Families({ id, row, revision }: ListedExperiment & { revision: string }): ReactNode {
  const [species, speciesSwitch] = useSpecies(Boolean(row.nf));
  const [page, setPage] = useUrlIndex('page', PAGES, 0);
  const [kernel, kernelSelect] = useUrlSelect('kernel', 'Kernel', KERNELS, {
    nameOf: ({ key }) => key,
  });
  const [scale, scaleSelect] = useUrlSelect('scale', 'Scale', SCALES);
  const resource = useResource<Samples>({ path: `experiments/${id}/samples/${page}`, revision });
  const isCommon = scale === SCALES[0];
  const ofStates = !resource.value?.some(({ own }) => own);
  const controls = (
    <>
      {speciesSwitch}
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
      <Subject of={{ species }}>
        <Loaded resource={resource}>
          {(families) =>
            families.map((whole) => {
              const family =
                species === 'quarks' ? { ...whole, samples: whole.quarks ?? [] } : whole;
              return (
                <Family
                  key={family.name}
                  family={family}
                  charts={chartsOf(family, kernel, isCommon)}
                />
              );
            })
          }
        </Loaded>
      </Subject>
    </>
  );
}

export function DataView({ experiment }: { experiment: ListedExperiment }): ReactNode {
  const revision = stageRevision(experiment, 'generate');
  if (!revision) return <AwaitingStage experiment={experiment} name="generate" />;
  return <Families {...experiment} revision={revision} />;
}
