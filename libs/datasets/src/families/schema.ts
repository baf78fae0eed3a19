import { z } from 'zod';
import { rangeField, rangeSchema } from './range.js';

const positive = z.number().positive();
const share = positive
  .default(1)
  .describe("The family's share of the samples, relative to the other families' shares.");
// A default would enter the fingerprints of gluons' shards.
const quarkShare = rangeSchema(z.number().min(0).lt(1))
  .optional()
  .describe(
    "With physics.nf, the quarks' share of the energy: from 0 to well above thermal, unless given. " +
      'If it starts at 0, two states in five have no quarks at all.',
  );
const common = { share, quarkShare };

const peakShape = {
  centre: rangeField(z.number().min(0), [0, 7], 'The momentum of a peak, in T.'),
  width: rangeField(positive, [0.4, 2], 'The standard deviation of a peak, in T.'),
};
const peakCount = rangeField(z.number().int().min(1).max(100), [1, 4], 'The number of peaks.');

const peakAndDip = z
  .strictObject({
    kind: z.literal('peak-and-dip'),
    ...common,
    ...peakShape,
    energy: rangeField(
      positive.lt(1),
      [0.001, 0.3],
      "The peak's energy as a share of the whole, drawn uniformly in its logarithm.",
    ),
  })
  .describe(
    'A thermal state plus a Gaussian peak, times a narrower dip that takes its energy away.',
  );

const peaks = z
  .strictObject({ kind: z.literal('peaks'), ...common, count: peakCount, ...peakShape })
  .describe('Evolutions of Gaussian peaks of comparable energy.');

const perturbedThermal = z
  .strictObject({
    kind: z.literal('perturbed-thermal'),
    ...common,
    count: peakCount,
    ...peakShape,
    alpha: rangeField(positive, [0.7, 1.5], 'α in the background f_BE(αp).'),
    energy: rangeField(z.number().min(0).max(1), [0, 1], "The peaks' share of the energy."),
  })
  .describe('Evolutions of Gaussian peaks on a thermal background.');

const kurkelaZhu = z
  .strictObject({
    kind: z.literal('kurkela-zhu'),
    ...common,
    squeeze: rangeField(positive, [0.5, 4], 'The range of η < ζ < ξ, which squeeze px, py and pz.'),
    momentum: rangeField(positive, [1.5, 5], '⟨pT⟩/η, in T.'),
  })
  .describe('Evolutions of the Kurkela-Zhu state, squeezed along all three axes.');

const thermalGaussians = z
  .strictObject({
    kind: z.literal('thermal-gaussians'),
    ...common,
    count: rangeField(z.number().int().min(0).max(100), [1, 9], 'The number of Gaussians.'),
    alpha: rangeField(positive, [0.5, 5], 'α in f_BE(αp), drawn uniformly in its logarithm.'),
    amplitude: rangeField(z.number(), [-1, 1], 'The amplitude of a Gaussian.'),
    centre: rangeField(z.number(), [-4, 4], "Each component of a Gaussian's centre, in T."),
    width: rangeField(positive, [1, 4], 'The standard deviation along each axis, in T.'),
  })
  .describe('A thermal state times (1 + Gaussians in px, py and pz), taken to its rest frame.');

const expandingKurkelaZhu = z
  .strictObject({
    kind: z.literal('expanding-kurkela-zhu'),
    ...common,
    squeeze: rangeField(positive, [1.5, 6], 'ξ, which squeezes pz.'),
    momentum: rangeField(positive, [2, 5], '⟨pT⟩, in the initial T.'),
    startTime: rangeField(positive, [0.3, 1.5], 'τ0, in units of 1 over the initial T.'),
    expansion: z
      .number()
      .gt(1)
      .default(120)
      .describe('The last τ over τ0. The default reaches w̃ ≈ 2 at λ = 10.'),
  })
  .describe('Bjorken evolutions of the Kurkela-Zhu state, with each snapshot rescaled to T = 1.');

const mixtures = z
  .strictObject({
    kind: z.literal('mixtures'),
    ...common,
    count: rangeField(z.number().int().min(1).max(100), [2, 3], 'The number of components.'),
    momentum: rangeField(positive, [1.7, 5.5], 'The typical momentum, in T.'),
    squeeze: rangeField(positive, [0.45, 4], 'How a component is squeezed, or below 1 stretched.'),
    focus: rangeField(z.number().min(0), [0, 2.5], 'How it gathers in one beam or two.'),
  })
  .describe(
    'Evolutions of sums of thermal, Kurkela-Zhu and shell-like parts, each deformed apart.',
  );

/** A family of training states, with the ranges that its parameters are drawn from. */
export const familySchema = z.discriminatedUnion('kind', [
  peakAndDip,
  peaks,
  perturbedThermal,
  kurkelaZhu,
  thermalGaussians,
  expandingKurkelaZhu,
  mixtures,
]);

/** A family of initial states, with the ranges that its parameters are drawn from. */
export type StateFamily = z.output<typeof familySchema>;
export type FamilyKind = StateFamily['kind'];
export type FamilyOf<Kind extends FamilyKind> = Extract<StateFamily, { kind: Kind }>;
