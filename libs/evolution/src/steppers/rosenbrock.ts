import type { ImplicitSolve } from '@ektlab/kernels';
import { combine, type Equation, type StepStart, type Stepper } from './stepper.js';

// ROS34PW2 of Rang and Angermann. Stage i solves
//   (1 − γhJ) kᵢ = rate(y + h Σ αᵢⱼ kⱼ) + hJ Σ γᵢⱼ kⱼ.
const GAMMA = 0.435866521508459;
const ALPHAS = [[], [0.871733043016918], [0.8445706001536942, -0.11299064236484185], [0, 0, 1]];
const GAMMAS = [
  [],
  [-0.871733043016918],
  [-0.9033805701304408, 0.054180672388095326],
  [0.24212380706095346, -1.2232505839045147, 0.5452602553351021],
];
const WEIGHTS = [0.24212380706095346, -1.2232505839045147, 1.545260255335102, GAMMA];
const EMBEDDED = [0.3781090314536937, -0.09604229221242318, 0.5, GAMMA / 2];

/**
 * Factors serve while the step stays within this ratio of theirs. The Jacobian is overstated by as
 * much, since too little of it is unstable and too much is not.
 */
const SLACK = 1.3;
const MOST_USES = 4;

/**
 * A Rosenbrock-W method: of third order whatever matrix stands in for the Jacobian, and L-stable
 * with the exact one. Four evaluations a step; what the matrix leaves out is stepped explicitly.
 */
export function rosenbrock(
  equation: Equation,
  factorize: (start: StepStart, step: number) => Promise<ImplicitSolve>,
): Stepper {
  let factored: { solve: ImplicitSolve; step: number; uses: number } | undefined;

  return {
    errorPower: 3,
    forget: () => (factored = undefined),
    async attempt(start, step) {
      const { t, y, slope } = start;
      if (
        !factored ||
        factored.uses >= MOST_USES ||
        Math.abs(Math.log(step / factored.step)) > Math.log(SLACK)
      ) {
        factored = { solve: await factorize(start, SLACK * GAMMA * step), step, uses: 0 };
      }
      factored.uses++;
      const { solve } = factored;
      const stages = [solve(slope)];
      for (let i = 1; i < ALPHAS.length; i++) {
        const offsets = ALPHAS[i].map((alpha) => alpha * step);
        const time = offsets.reduce((sum, offset) => sum + offset, t);
        const rate = await equation.rate(time, combine([1, ...offsets], [y, ...stages]));
        // With s = Σ γᵢⱼ kⱼ/γ the equation is (1 − γhJ)(kᵢ + s) = rate + s, and needs no J.
        const shares = GAMMAS[i].map((gamma) => gamma / GAMMA);
        const shift = combine(shares, stages);
        stages.push(combine([1, -1], [solve(combine([1, 1], [rate, shift])), shift]));
      }
      const advances = WEIGHTS.map((weight) => weight * step);
      const excesses = WEIGHTS.map((weight, i) => (weight - EMBEDDED[i]) * step);
      return { y: combine([1, ...advances], [y, ...stages]), error: combine(excesses, stages) };
    },
  };
}
