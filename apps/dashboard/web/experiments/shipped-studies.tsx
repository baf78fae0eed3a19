import type { ReactNode } from 'react';
import type { ShippedStudies, TrialRow } from '../../src/protocol/resources.js';
import { Fetched, useResource } from '../api/resources.js';
import { Objective } from '../chart/objective.js';
import { Subject } from '../chart/subject.js';
import { Columns, Section } from '../design/layout.js';
import { ParetoChart } from '../search/study-charts.js';

/** The Search view of a study, with one trial picked. */
function linkTo(name: string, trial?: TrialRow): string {
  return `study-${name}#view=search${trial ? `&trials=${trial.number}` : ''}`;
}

function Front({ name, search }: ShippedStudies[number]): ReactNode {
  const { trials } = search;
  const open = (trial?: TrialRow): void => location.assign(linkTo(name, trial));
  const first = trials.find(({ member }) => member === 0);
  return (
    <Subject of={{ experiment: name }}>
      <Objective value={search}>
        <ParetoChart
          title={`${name}: ${trials.length} trials`}
          id={`front-${name}`}
          height={280}
          trials={trials}
          chosen={{ trials: [], toggle: open, clear: open }}
          controls={<a href={linkTo(name, first)}>Open the study of {name}</a>}
        />
      </Objective>
    </Subject>
  );
}

/** The fronts of the searches that found the pretrained ensembles. */
export function ShippedFronts(): ReactNode {
  return (
    <Fetched<ShippedStudies> path="pretrained" revision="shipped">
      {(studies) =>
        studies.length > 0 && (
          <Section title="How the pretrained closures were found">
            <p className="muted">
              Each point is one trial of a search by ektlab. Lower and further left is better. The
              best trials are trained for longer, and become the members. The one that is then most
              accurate comes first, and is the one that <code>ektlab transport</code> runs: that of{' '}
              <code>closure</code> for gluons, and that of <code>closure-qcd</code> with{' '}
              <code>--nf 3</code>.
            </p>
            <Columns count={2}>
              {studies.map((study) => (
                <Front key={study.name} {...study} />
              ))}
            </Columns>
          </Section>
        )
      }
    </Fetched>
  );
}

/** The same studies in one line, for a workspace that has experiments of its own. */
export function ShippedLinks(): ReactNode {
  const { value: studies = [] } = useResource<ShippedStudies>({
    path: 'pretrained',
    revision: 'shipped',
  });
  return (
    studies.length > 0 && (
      <p className="row muted">
        Studies of pretrained ensembles:
        {studies.map(({ name }) => (
          <a key={name} href={linkTo(name)}>
            {name}
          </a>
        ))}
      </p>
    )
  );
}
