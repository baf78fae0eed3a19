import type { ExperimentSummary } from '@ektlab/workspace';
import type { ReactNode } from 'react';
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

const EXPERIMENT_VIEWS = [
  { key: 'data', label: 'Data', Content: DataView },
  { key: 'search', label: 'Search', Content: SearchView },
  { key: 'loss', label: 'Loss curves', Content: LossCurvesView },
  { key: 'ensemble', label: 'Ensemble spread', Content: EnsembleView },
  { key: 'refinement', label: 'Refinement', Content: RefinementView },
  { key: 'validation', label: 'Validation', Content: ValidationView },
];

const TUNING_VIEWS = [
  { key: 'search', label: 'Search', Content: SearchView },
  { key: 'loss', label: 'Reports', Content: LossCurvesView },
];

/** The views that make sense, in the order of the stages. */
export function viewsFor(experiment: ExperimentSummary | undefined): View[] {
  const views: View[] = [
    {
      key: 'experiments',
      label: 'Experiments',
      render: (overview) => <ExperimentsView overview={overview} experiment={experiment} />,
    },
  ];
  if (experiment) {
    const refines = experiment.stages.some(({ name }) => name === 'refine');
    for (const { key, label, Content } of isTuned(experiment) ? TUNING_VIEWS : EXPERIMENT_VIEWS) {
      if (key === 'refinement' && !refines) continue;
      views.push({
        key,
        label,
        render: () => (
          <Subject of={{ experiment: experiment.name }}>
            <Content experiment={experiment} />
          </Subject>
        ),
      });
    }
  }
  if (!SNAPSHOT) {
    if (experiment) {
      views.push({
        key: 'compare',
        label: 'Compare',
        render: (overview) => <CompareView overview={overview} experiment={experiment} />,
      });
    }
    views.push({ key: 'events', label: 'Events', render: () => <EventsView /> });
    views.push({
      key: 'try',
      label: 'Try a state',
      render: (overview) => <TryStateView overview={overview} experiment={experiment} />,
    });
  }
  return views;
}
