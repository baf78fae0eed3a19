import { describeViolation, type Violation } from '@ektlab/evolution';
import { REMEDIES } from './remedies.js';
import type { SimulationRequest } from './request.js';

/** The solver conserves energy exactly, so past this share its arithmetic has broken down. */
const MOST_SOLVER_DRIFT = 0.01;

const ROUNDING_REMEDY = `The rates are too large for double precision. ${REMEDIES.lowerRates}`;

/** Names the law, who broke it and the likely remedy. */
export function violationWarning(violation: Violation, request: SimulationRequest): string {
  const { model, expansion, collisions = true } = request;
  const what = describeViolation(violation);
  if (model !== undefined && collisions) {
    const member = `Member ${violation.member + 1} of the model`;
    return `${member} ${what}. Its other moments may be as far off: check them with the solver.`;
  }
  const isGridAtFault = expansion !== undefined || violation.law === 'momentum';
  const remedy = isGridAtFault ? REMEDIES.finerOrLowerGrid : ROUNDING_REMEDY;
  return `The evolution ${what}. ${remedy}.`;
}

/** Whether the result is wrong beyond use, and not an approximation that the user chose. */
export function isBreakdown({ law, share }: Violation, request: SimulationRequest): boolean {
  const isExact = request.model === undefined && request.expansion === undefined;
  return isExact && law === 'energy' && Math.abs(share) > MOST_SOLVER_DRIFT;
}
