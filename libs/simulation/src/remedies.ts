/** The remedies that name flags. A caller that has no flags, such as the dashboard, rewords each. */
export const REMEDIES = {
  anisotropicModel: 'Use --model anisotropic, or the solver',
  otherModel: 'Use the solver, without --model, or an ensemble that is trained on such states',
  earlierEnd: 'End it sooner, or use the solver, without --model',
  extrapolate: '--extrapolate goes on',
  flavours: 'Give their number of flavours with --nf, such as --nf 3',
  cutoffs: ', or cut it off with --pmin and --pmax',
  finerGrid: 'Give the solver a finer --grid',
  closerGrid: 'Give a finer --grid, or --pmin and --pmax closer to the state',
  finerOrLowerGrid: 'Give a finer --grid, or a lower --pmin',
  lowerPmax: 'Use a lower --pmax, or a less dilute state',
  denserState: 'Cut it off with --pmax, or give a denser state',
  lowerRates: 'Lower --lambda or the occupancy, or raise --pmin',
  solverForProbes: 'Use the solver, without --model, or leave that value out',
  reachLower: ', or lower --pmin',
  reachHigher: ', or raise --pmax',
  /** A number follows it. */
  higherPmin: 'Try --pmin',
};
