import type { ExperimentSummary, ValidationReport } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Fetched } from '../api/resources.js';
import { AwaitingStage, stageRevision } from '../stages/stages.js';

export function ReportLoader(props: {
  experiment: ExperimentSummary;
  children(report: ValidationReport): ReactNode;
}): ReactNode {
  const { experiment, children } = props;
  const revision = stageRevision(experiment, 'validate');
  if (!revision) return <AwaitingStage experiment={experiment} name="validate" />;
  return (
    <Fetched path={`experiments/${experiment.id}/validation`} revision={revision}>
      {children}
    </Fetched>
  );
}
