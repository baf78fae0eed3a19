import type { ReactNode } from 'react';
import type { FamilySamples, Sample } from '../../src/protocol/resources.js';
import { Chart } from '../chart/chart.js';
import { signedScale } from '../chart/color-scale.js';
import { Subject } from '../chart/subject.js';
import { INK } from '../design/colors.js';

/** How a state's energy is spread over directions. */
export function AngularMap(props: FamilySamples & { sample: Sample }): ReactNode {
  const { name, cosTheta, phi, sample } = props;
  const z = sample.angular ?? [];
  const halfCell = Math.PI / phi.length;
  return (
    <Subject of={{ sample: sample.index }}>
      <Chart
        id="map"
        title={`Directions, ${name}`}
        height={230}
        x={{
          label: 'φ (rad)',
          domain: phi.length > 1 ? [-halfCell, 2 * Math.PI - halfCell] : [0, 2 * Math.PI],
        }}
        y={{ label: 'cos θ', domain: [-1, 1] }}
        series={[
          {
            name: `excess in sample ${sample.index}`,
            color: INK,
            style: 'cells',
            unlisted: true,
            x: z.map((_, ray) => phi[ray % phi.length]),
            y: z.map((_, ray) => cosTheta[Math.floor(ray / phi.length)]),
            z,
          },
        ]}
        z={{ label: 'Excess of energy', colors: signedScale(z) }}
        note={
          z.length
            ? 'The energy along each direction over its mean, less 1.'
            : 'The sample has none of this species.'
        }
      />
    </Subject>
  );
}
