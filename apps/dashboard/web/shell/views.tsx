import type { ExperimentSummary } from '@ektlab/workspace';
import type { FC, ReactNode } from 'react';
import type { Overview } from '../../src/protocol/resources.js';
import { SNAPSHOT } from '../api/snapshot.js';
import { Subject } from '../chart/subject.js';
import { CompareView } from '../compare/compare-view.js';
import { DataView } from '../data/data-view.js';
import { EnsembleView } from '../ensemble/ensemble-view.js';
import { EventsView } from '../events/events-view.js';
import { ExperimentsView } from '../experiments/experiments-view.js';
import { isTuned } from '../stages/kind.js';
import { LossCurvesView } from '../loss-curves/loss-curves-view.js';
import { RefinementView } from '../refinement/refinement-view.js';
import { SearchView } from '../search/search-view.js';
import { TryStateView } from '../try-state/try-state-view.js';
import { ValidationView } from '../validation/validation-view.js';

export interface View {
  /** Its name in the URL. */
  readonly key: string;
  readonly label: string;
  render(overview: Overview): ReactNode;
}

/** The views that make sense, in the order of the stages. A report has those of its experiment. */
export function viewsFor(experiment: ExperimentSummary | undefined): View[] {
  const isSurrogate = experiment !== undefined && !isTuned(experiment);
  const refines = experiment?.stages.some(({ name }) => name === 'refine');
  const ofStage = (
    key: string,
    label: string,
    Content: FC<{ experiment: ExperimentSummary }>,
  ): View | undefined =>
    experiment && {
      key,
      label,
      render: () => (
        <Subject of={{ experiment: experiment.name }}>
          <Content experiment={experiment} />
        </Subject>
      ),
    };
  const views: (View | false | undefined)[] = [
    {
      key: 'experiments',
      label: 'Experiments',
      render: (overview) => <ExperimentsView overview={overview} experiment={experiment} />,
    },
    isSurrogate && ofStage('data', 'Data', DataView),
    ofStage('search', 'Search', SearchView),
    ofStage('loss', isSurrogate ? 'Loss curves' : 'Reports', LossCurvesView),
    isSurrogate && ofStage('ensemble', 'Ensemble spread', EnsembleView),
    isSurrogate && refines && ofStage('refinement', 'Refinement', RefinementView),
    isSurrogate && ofStage('validation', 'Validation', ValidationView),
    !SNAPSHOT &&
      experiment && {
        key: 'compare',
        label: 'Compare',
        render: (overview) => <CompareView overview={overview} experiment={experiment} />,
      },
    !SNAPSHOT && { key: 'events', label: 'Events', render: () => <EventsView /> },
    !SNAPSHOT && {
      key: 'try',
      label: 'Try a state',
      render: (overview) => <TryStateView overview={overview} experiment={experiment} />,
    },
  ];
  return views.filter((view) => !!view);
}
