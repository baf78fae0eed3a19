/** The libraries give their remedies as flags of the command line, which the page does not have. */

const ANISOTROPIC = 'Choose an anisotropic one under “Ensemble”';

/** The page chooses the grid and the coupling itself, so there the remedy is another formula or end. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/Use --model anisotropic, or the solver/, ANISOTROPIC],
  [/Use an anisotropic model, such as --model anisotropic/, ANISOTROPIC],
  [/Use the solver, without --model, or an ensemble/, 'Under “Ensemble”, choose one'],
  [/End it sooner, or use the solver, without --model/, 'Give an earlier end under “Until”'],
  [/--extrapolate goes on/, '“Outside its range: extrapolate” goes on'],
  [/, or cut it off with --pmin and --pmax/, ''],
  [/Give the solver a finer --grid/, 'Give a smoother formula'],
  [/Use a lower --pmax, or a less dilute state/, 'Give a less dilute state'],
  [/Cut it off with --pmax, or give/, 'Give'],
  [/Give a finer --grid, or --pmin and --pmax closer to the state/, 'Give a smoother formula'],
  [/ Try --pmin \S+\./, ''],
  [
    /Give a finer --grid, or a lower --pmin/,
    'Give a smoother formula, or an earlier end under “Until”',
  ],
  [/Lower --lambda or the occupancy, or raise --pmin/, 'Give a formula with a lower occupancy'],
];

/** A library's message in the words of "Try a state", with the ensemble's name for its folder. */
export function inPageWords(message: string, ensemble: { folder: string; name: string }): string {
  const reworded = REMEDIES.reduce((text, [flags, words]) => text.replace(flags, words), message);
  return reworded.split(ensemble.folder).join(`“${ensemble.name}”`);
}
