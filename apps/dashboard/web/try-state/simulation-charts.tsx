import type { ReactNode } from 'react';
import type { SimulationSetup, SpeciesFrame } from '../../src/protocol/simulation.js';
import type { Axis, Points, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { FAINT, seriesColor } from '../design/colors.js';
import { Slider } from '../design/fields.js';
import { Columns, Section } from '../design/layout.js';
import { AttractorChart } from '../physics/attractor-chart.js';
import { ENSEMBLE_LOOK, residualLabel, SOLVER_LOOK } from '../physics/comparisons.js';
import { PROBES } from '../physics/probes.js';
import {
  isOfWholePlasma,
  momentOverTime,
  momentSymbol,
  MOMENTUM_AXIS,
  timeAxis,
  timeFact,
  timeLabel,
} from '../physics/quantities.js';
import { useSpecies } from '../physics/species.js';
import { useUrlIndex } from '../url-state/url-state.js';
import { ProbeCharts } from './probe-charts.js';
import type { SimulationRun } from './use-simulation.js';

type Values = Points & Pick<Series, 'error' | 'band'>;

type Frames = readonly SpeciesFrame[];

const UNIT = 'Q';

function distributionOf(frame: SpeciesFrame | undefined): Values {
  const { p = [], f = [], fError } = frame ?? {};
  const weighted = (value: number, i: number): number => value * p[i] ** 2;
  return { x: p, y: f.map(weighted), error: fError?.map(weighted) };
}

function momentOf(frames: Frames, key: string, against?: string): Values {
  const column = (part: 'errors' | 'bands'): number[] | undefined =>
    frames[0]?.[part]?.[key] === undefined
      ? undefined
      : frames.map((frame) => frame[part]?.[key] ?? NaN);
  return {
    x: frames.map(({ t, moments }) => (against ? moments[against] : t)),
    y: frames.map(({ moments }) => moments[key]),
    error: column('errors'),
    band: column('bands'),
  };
}

/** The ensemble's points less the solver's, as far as both have got. */
function residualOf(own: Values, reference: Values): Values {
  const length = Math.min(own.y.length, reference.y.length);
  return {
    x: own.x.slice(0, length),
    y: own.y.slice(0, length).map((value, i) => value - reference.y[i]),
    error: own.error?.slice(0, length),
  };
}

/** In per cent of the solver's moment in `gluons`. */
function relativeResidual([ensemble, solver]: Frames[], gluons: Frames, key: string): Values {
  const { x, y } = residualOf(momentOf(ensemble, key), momentOf(solver, key));
  return { x, y: y.map((value, i) => (100 * value) / gluons[i].moments[key]) };
}

function both([ensemble, solver]: Frames[], pointsOf: (frames: Frames) => Values): Series[] {
  return [
    { ...ENSEMBLE_LOOK, ...pointsOf(ensemble) },
    { ...SOLVER_LOOK, ...pointsOf(solver) },
  ];
}

export function SimulationCharts(run: SimulationRun & SimulationSetup): ReactNode {
  const { times, ensemble, solver, isotropic, reduced, nf } = run;
  const { expansion } = run.order;
  const timed = { expansion, times, unit: UNIT };
  // Until the slider is moved, it follows whichever side is at work.
  const leading = solver.frames.length ? solver : ensemble;
  const reached = Math.max(ensemble.frames.length, solver.frames.length);
  const [frame, setFrame] = useUrlIndex('time', reached, leading.frames.length - 1);
  const when = timeLabel(timed, times[frame]);
  const [species, speciesSwitch] = useSpecies(nf > 0);
  const whole = [ensemble.frames, solver.frames];
  const shown =
    species === 'quarks'
      ? whole.map((frames) => frames.flatMap(({ quarks }) => quarks ?? []))
      : whole;
  const keys = [
    'number',
    'energy',
    ...(reduced ? [] : ['invP']),
    ...(expansion ? ['temperature'] : isotropic ? ['p2'] : ['pzz']),
  ];

  const overMomentum = { id: 'f', x: { ...MOMENTUM_AXIS, label: `p / ${UNIT}` } };
  const x: Axis = { ...timeAxis(timed), scale: expansion ? 'log' : 'linear', include: times };
  const id = expansion ? 'tau' : 't';
  const start = { ...distributionOf(shown[0][0]), error: undefined };
  const [own, reference] = shown.map((frames) => distributionOf(frames[frame]));
  const slider = (
    <Slider label="Time" value={frame} count={reached} text={when} onChange={setFrame} />
  );
  const controls = (
    <>
      {speciesSwitch}
      {!reduced && slider}
    </>
  );
  const probes = PROBES.filter(({ probe }) => run.order[probe]);

  function momentChart(key: string): ReactNode {
    const isWhole = isOfWholePlasma(key);
    const series = both(isWhole ? whole : shown, (frames) => momentOf(frames, key));
    return (
      <Subject key={key} of={{ species: isWhole ? undefined : species }}>
        <Chart {...momentOverTime(timed, key)} id={id} x={x} series={series} />
      </Subject>
    );
  }

  return (
    <>
      <Section title="Ensemble beside the solver" controls={controls}>
        <Subject of={{ species }}>
          <Columns count={3}>
            {!reduced && (
              <Subject of={timeFact(timed, times[frame])}>
                <Chart
                  {...overMomentum}
                  title={`Distribution at ${when}`}
                  y={{ label: `p² f / ${UNIT}²`, scale: 'linear' }}
                  series={[
                    { name: 'at the start', color: FAINT, style: 'thin', ...start },
                    ...both(shown, (frames) => distributionOf(frames[frame])),
                  ]}
                  note={isotropic ? undefined : 'Averaged over directions.'}
                />
                <Chart
                  {...overMomentum}
                  title="Residual: ensemble less solver"
                  y={{ label: `Δ p² f / ${UNIT}²`, include: [0] }}
                  series={[{ ...ENSEMBLE_LOOK, ...residualOf(own, reference) }]}
                  note={`At ${when}.`}
                />
              </Subject>
            )}
            <Chart
              id={id}
              title="Residuals of the moments"
              x={x}
              y={{ label: residualLabel(species), include: [0] }}
              series={keys
                .filter((key) => key in shown[0][0].moments)
                .map((key, place) => ({
                  name: momentSymbol(key),
                  color: seriesColor(place),
                  style: 'line',
                  ...relativeResidual(shown, solver.frames, key),
                }))}
            />
            {nf > 0 && momentChart('quarkShare')}
            {expansion && (
              <AttractorChart
                hasQuarks={nf > 0}
                series={both(whole, (frames) => momentOf(frames, 'plOverE', 'wTilde'))}
              />
            )}
            {keys.map(momentChart)}
          </Columns>
        </Subject>
      </Section>
      {probes.length > 0 && (
        <Section title="What the plasma emits" controls={slider}>
          <Columns count={2}>
            {probes.map((names) => (
              <ProbeCharts
                key={names.probe}
                run={run}
                names={names}
                timed={timed}
                frame={frame}
                overTime={{ id, x }}
              />
            ))}
          </Columns>
        </Section>
      )}
    </>
  );
}
