import { REMEDIES } from '@ektlab/simulation';

/** The page chooses the grid itself, so there the remedy is another formula or end. */
const ON_PAGE: Record<keyof typeof REMEDIES, string> = {
  anisotropicModel: 'Choose an anisotropic one under “Ensemble”',
  otherModel: 'Under “Ensemble”, choose one that is trained on such states',
  earlierEnd: 'Give an earlier end under “Until”',
  extrapolate: '“Outside its range: extrapolate” goes on',
  flavours: 'Under “Ensemble”, choose one that is trained with quarks',
  cutoffs: '',
  finerGrid: 'Give a smoother formula',
  closerGrid: 'Give a smoother formula',
  finerOrLowerGrid: 'Give a smoother formula, or an earlier end under “Until”',
  lowerPmax: 'Give a less dilute state',
  denserState: 'Give a denser state',
  lowerRates: 'Give a formula with a lower occupancy',
  higherPmin: 'In "ektlab evolve", try --pmin',
  solverForProbes: 'Leave that value out',
  reachLower: '',
  reachHigher: '',
};

/** A library's message in the words of "Try a state", with the ensemble's name for its folder. */
export function inPageWords(message: string, ensemble: { folder: string; name: string }): string {
  const names = Object.keys(REMEDIES) as (keyof typeof REMEDIES)[];
  const reworded = names.reduce(
    (text, name) => text.replace(REMEDIES[name], ON_PAGE[name]),
    message.replace(/^--photons /, '“Photons” ').replace(/^--dileptons /, '“Dileptons” '),
  );
  // Some messages have the folder in quotes of their own.
  const parts = reworded
    .split(`"${ensemble.folder}"`)
    .flatMap((part) => part.split(ensemble.folder));
  return parts.join(`“${ensemble.name}”`);
}
