import type { ReactNode } from 'react';
import type { Importance } from '../../src/protocol/resources.js';
import { Columns } from '../design/layout.js';
import { useUrlSelect } from '../url-state/url-state.js';
import { ContourChart } from './contour-chart.js';
import { LossAgainst, type TrialChartProps } from './study-charts.js';
import { bestTrial, fieldAxis, type TrialField } from './trial-fields.js';

const NAMING = { nameOf: ({ key }: TrialField) => key, textOf: ({ label }: TrialField) => label };

/** The objective against one parameter, and against two. They open on the most important. */
export function ParameterCharts(
  props: TrialChartProps & { fields: readonly TrialField[]; importance: Importance },
): ReactNode {
  const { trials, chosen, fields, importance } = props;
  const shareOf = ({ label }: TrialField): number =>
    importance.find(({ parameter }) => parameter === label)?.share ?? 0;
  const parameters = fields
    .filter(({ isParameter }) => isParameter)
    .sort((a, b) => shareOf(b) - shareOf(a));
  const [x, xSelect] = useUrlSelect('slice', 'Parameter', parameters, NAMING);
  const others = parameters.filter((field) => field !== x);
  const [y, ySelect] = useUrlSelect('against', 'Second parameter', others, NAMING);
  if (!x) return null;
  const { axis } = fieldAxis(x, trials);
  const best = bestTrial(trials);
  const common = { trials, chosen, height: 270 };
  return (
    <Columns count={2}>
      <LossAgainst
        {...common}
        id={`slice.${x.key}`}
        title="Slice"
        controls={xSelect}
        field={x}
        x={x.categories ? { ...axis, scale: undefined } : axis}
        leaders={{ name: 'best', style: 'dots', trials: best ? [best] : [] }}
      />
      {y && <ContourChart {...common} x={x} y={y} controls={ySelect} />}
    </Columns>
  );
}
