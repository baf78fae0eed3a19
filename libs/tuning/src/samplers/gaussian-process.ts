// Regression with the Matérn 5/2 kernel and a length ℓᵢ for each parameter:
//   k(x, y) = σ² (1 + s + s²/3) e⁻ˢ,   s² = 5 Σ dᵢ²/ℓᵢ²,
// where dᵢ is xᵢ − yᵢ, or for a category 1 if the two differ. Each target has a noise of its own.
import { dot } from '@ektlab/base';
import { cholesky, forwardSolve, inverseOf, type Triangle } from './cholesky.js';
import type { Point } from './subspace.js';

export interface Kernel {
  readonly areCategories: readonly boolean[];
  /** 1/ℓᵢ². */
  readonly relevances: readonly number[];
  /** σ², and the variance of the noise. */
  readonly variance: number;
  readonly noise: number;
}

export interface Prediction {
  mean: number;
  deviation: number;
}

/** Keeps the covariance matrix well enough conditioned to invert. */
const LEAST_NOISE = 1e-6;

function squaredGap({ areCategories }: Kernel, x: Point, y: Point, i: number): number {
  const gap = x[i] - y[i];
  return areCategories[i] && gap !== 0 ? 1 : gap * gap;
}

function separation(kernel: Kernel, x: Point, y: Point): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += kernel.relevances[i] * squaredGap(kernel, x, y, i);
  return Math.sqrt(5 * sum);
}

function covariance({ variance }: Kernel, s: number): number {
  return variance * (1 + s + (s * s) / 3) * Math.exp(-s);
}

/** A process of mean 0, given the targets at some points. */
export class GaussianProcess {
  /** The logarithm of the targets' probability under the kernel, up to a constant. */
  readonly logEvidence: number;
  /** L and L⁻¹t, where K = LLᵀ is the covariance matrix of the targets t. */
  private readonly factor: Triangle;
  private readonly whitened: number[];

  constructor(
    private readonly kernel: Kernel,
    private readonly points: readonly Point[],
    private readonly targets: readonly number[],
  ) {
    const matrix = points.map((point, a) => {
      const row = this.covariances(point, points.slice(0, a + 1));
      row[a] += kernel.noise + LEAST_NOISE;
      return row;
    });
    this.factor = cholesky(matrix);
    this.whitened = forwardSolve(this.factor, targets);
    const halfLogDeterminant = this.factor.reduce((sum, row, a) => sum + Math.log(row[a]), 0);
    this.logEvidence = -0.5 * dot(this.whitened, this.whitened) - halfLogDeterminant;
  }

  predict(at: Point): Prediction {
    const v = forwardSolve(this.factor, this.covariances(at, this.points));
    const variance = Math.max(this.kernel.variance - dot(v, v), LEAST_NOISE ** 2);
    return { mean: dot(v, this.whitened), deviation: Math.sqrt(variance) };
  }

  /**
   * The slopes of `logEvidence` by the logarithms of the variance, the noise and each relevance:
   * ½ tr[(ααᵀ − K⁻¹) ∂K], with α = K⁻¹t.
   */
  evidenceSlopes(): number[] {
    const { kernel, points, targets } = this;
    const inverse = inverseOf(this.factor);
    const alpha = inverse.map((row) => dot(row, targets));
    const byRelevance = kernel.relevances.map(() => 0);
    let [byVariance, byNoise] = [0, 0];
    points.forEach((x, a) => {
      const diagonal = 0.5 * (alpha[a] ** 2 - inverse[a][a]);
      byVariance += diagonal * kernel.variance;
      byNoise += diagonal * kernel.noise;
      // Each pair stands for both of its entries.
      for (let b = 0; b < a; b++) {
        const weight = alpha[a] * alpha[b] - inverse[a][b];
        const s = separation(kernel, x, points[b]);
        byVariance += weight * covariance(kernel, s);
        const slope = (-5 / 6) * weight * kernel.variance * (1 + s) * Math.exp(-s);
        for (let i = 0; i < x.length; i++) {
          byRelevance[i] += slope * kernel.relevances[i] * squaredGap(kernel, x, points[b], i);
        }
      }
    });
    return [byVariance, byNoise, ...byRelevance];
  }

  private covariances(at: Point, points: readonly Point[]): number[] {
    const { kernel } = this;
    return points.map((point) => covariance(kernel, separation(kernel, at, point)));
  }
}
