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

const VARIABLES = ['p', 'cos_theta', 'pz', 'px', 'py', 'phi'];

/** f as a function, and the symmetry that it has for lack of variables. */
export function compileDistribution(text: string): Omit<Formula, 'survey'> {
  const { variables, values, evaluate } = compileFormula(text, VARIABLES);
  // px and py cost a sine and a cosine.
  const isTransverse = variables.has('px') || variables.has('py');
  const distribution: Distribution = (p, cosTheta, phi) => {
    values[0] = p;
    values[1] = cosTheta;
    values[2] = p * cosTheta;
    if (isTransverse) {
      const pT = p * Math.sqrt(1 - cosTheta * cosTheta);
      values[3] = pT * Math.cos(phi);
      values[4] = pT * Math.sin(phi);
    }
    values[5] = phi;
    return evaluate();
  };
  if (isTransverse || variables.has('phi')) return { distribution, symmetry: 'none' };
  const isPolar = variables.has('pz') || variables.has('cos_theta');
  return { distribution, symmetry: isPolar ? 'axial' : 'isotropic' };
}

/** Reads f as a formula in p, px, py, pz, cos_theta and phi. */
export function parseFormula(text: string): Formula {
  const { distribution, symmetry } = compileDistribution(text);
  const survey = surveyDistribution(distribution, symmetry);
  return { distribution, symmetry: survey.symmetry, survey };
}
