import type { ReactNode } from 'react';
import type { ListedExperiment, Overview } from '../../src/protocol/resources.js';
import { SNAPSHOT } from '../api/request.js';
import { Subject } from '../chart/subject.js';
import { CompareView } from '../compare/compare-view.js';
import { DataView } from '../data/data-view.js';
import { EnsembleView } from '../ensemble/ensemble-view.js';
import { EventsView } from '../events/events-view.js';
import { ExperimentsView } from '../experiments/experiments-view.js';
import { LossCurvesView } from '../loss-curves/loss-curves-view.js';
import { RefinementView } from '../refinement/refinement-view.js';
import { SearchView } from '../search/search-view.js';
import { isTuned } from '../stages/stages.js';
import { TryStateView } from '../try-state/try-state-view.js';
import { ValidationView } from '../validation/validation-view.js';

interface View {
  /** Its name in the URL. */
  readonly key: string;
  readonly label: string;
  readonly content: ReactNode;
}

function stageViews(experiment: ListedExperiment): View[] {
  const isSurrogate = !isTuned(experiment);
  const refines = isSurrogate && experiment.stages.some(({ name }) => name === 'refine');
  const views = [
    ['data', 'Data', isSurrogate && DataView],
    ['search', 'Search', SearchView],
    ['loss', isSurrogate ? 'Loss curves' : 'Reports', LossCurvesView],
    ['ensemble', 'Ensemble spread', isSurrogate && EnsembleView],
    ['refinement', 'Refinement', refines && RefinementView],
    ['validation', 'Validation', isSurrogate && ValidationView],
  ] as const;
  return views.map(([key, label, Content]) => ({
    key,
    label,
    content: Content && (
      <Subject of={{ experiment: experiment.name, flavours: experiment.row.nf || undefined }}>
        <Content experiment={experiment} />
      </Subject>
    ),
  }));
}

/** The views that make sense, in the order of the stages. A report has those of its experiment. */
export function viewsFor(overview: Overview, experiment?: ListedExperiment): View[] {
  const props = { ...overview, experiment };
  const live = [
    { key: 'compare', label: 'Compare', content: experiment && <CompareView {...props} /> },
    { key: 'events', label: 'Events', content: <EventsView /> },
    { key: 'try', label: 'Try a state', content: <TryStateView {...props} /> },
  ];
  return [
    { key: 'experiments', label: 'Experiments', content: <ExperimentsView {...props} /> },
    ...(experiment ? stageViews(experiment) : []),
    ...(SNAPSHOT ? [] : live),
  ].filter(({ content }) => content);
}
