import type { Distribution, Grid } from '@ektlab/grids';
import { compileFormula } from '@ektlab/io';
import { surveyDistribution, type Survey } from './survey.js';

/** A parsed formula for f, and its symmetry. */
export interface Formula {
  readonly distribution: Distribution;
  /** Found from the values, so that sqrt(px^2+py^2+pz^2) counts as isotropic. */
  readonly symmetry: Grid['symmetry'];
  readonly survey: Survey;
}

/** Reads f as a formula in p, px, py, pz, cos_theta and phi. */
export function parseFormula(text: string): Formula {
  const { distribution, variables } = compileFormula(text);
  const names = (...wanted: string[]): boolean => wanted.some((name) => variables.has(name));
  const bySpelling = names('px', 'py', 'phi')
    ? 'none'
    : names('pz', 'cos_theta')
      ? 'axial'
      : 'isotropic';
  const survey = surveyDistribution(distribution, bySpelling);
  return { distribution, symmetry: survey.symmetry, survey };
}
