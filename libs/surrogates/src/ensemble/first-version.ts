// Version 1 of the manifest says neither which release validated the ensemble, nor how many states
// its bands rest on. Both are read from its card, and a claim that the card cannot back is withdrawn.
import { LEAST_COVERAGE, LEAST_STATES, type Calibration } from './calibration.js';
import { outcomeOf, type Card } from './outcome.js';

type Claims = { calibration?: Calibration; card?: Card };
/** A count of states for each kind of band. */
type States = Record<'quantities' | 'expanding', number>;
type Row = Card['validation'][number];

/** The README of 0.1.0, whose bands were too narrow, has the theory after these rows. */
const AFTER_FIRST_RELEASE = /^\| Theory .*\r?\n\| (Inelastic kernel|Moments in place of f) /m;

/** The calibration states of the experiments that were shipped with version 1. */
const SHIPPED_STATES = new Map([
  ['smoke', 3],
  ['smoke-anisotropic', 2],
  ['smoke-closure', 3],
  ['quickstart', 12],
  ['isotropic', 60],
  ['anisotropic', 39],
  ['closure', 45],
  ['paper-isotropic', 30],
  ['paper-anisotropic', 10],
  ['paper-night', 10],
]);

/** A sound band is at its narrowest about as wide as the largest error on other states, or less. */
const WIDEST_OVER_ERROR = 3;
const GOOD_COVERAGE = 0.9;
/** No default threshold lets a larger error of a moment or of an event pass. */
const LARGEST_UNJUDGED_ERROR = 0.05;

const isCoverage = ({ name }: Row): boolean => name.includes('calibrated 95% band');

function lastNumber(text: string, pattern: RegExp): number | undefined {
  const match = [...text.matchAll(pattern)].at(-1);
  return match && Number(match[1]);
}

function heldOutStates({ data }: Card): States {
  const text = data.join(' ');
  return {
    quantities: lastNumber(text, /on (\d+) held-out states/g) ?? 0,
    expanding: lastNumber(text, /Bjorken evolutions in the validation: (\d+)/g) ?? 0,
  };
}

function isCoverageTested(card: Card): boolean {
  const { quantities, expanding } = heldOutStates(card);
  return quantities + expanding >= LEAST_STATES;
}

/** Whether the bands covered the held-out values, and not by being far too wide. */
function heldUp({ validation }: Card, { quantities }: Calibration): boolean {
  const error = validation.find(({ name }) => name.includes('invP, number and p2'))?.value ?? 0;
  const widths = ['invP', 'number', 'p2'].flatMap((name) =>
    name in quantities ? [quantities[name].factor * quantities[name].floor] : [],
  );
  const coverage = validation.find(isCoverage)?.value ?? 0;
  return coverage >= GOOD_COVERAGE && Math.max(...widths) <= WIDEST_OVER_ERROR * error;
}

/** The states that back the bands: those they were fitted on or, if that is not known, tested on. */
function statesBehind(card: Card, calibration: Calibration, isClosure: boolean): States {
  const { command } = card;
  const states =
    lastNumber(command, /\bcalibrationStates["\s]*[=:]\s*(\d+)/g) ??
    SHIPPED_STATES.get(command.split(' ')[2]);
  if (states === undefined)
    return heldUp(card, calibration) ? heldOutStates(card) : { quantities: 0, expanding: 0 };
  if (!isClosure) {
    const expanding = lastNumber(command, /expandingCalibrationStates["\s]*[=:]\s*(\d+)/g);
    return { quantities: states, expanding: expanding ?? states };
  }
  // The second of every three of a closure's states is in a box.
  const inBox = Math.floor((states + 1) / 3);
  return { quantities: inBox, expanding: states - inBox };
}

function supported({ calibration, card }: Claims, isClosure: boolean): Calibration | undefined {
  if (!calibration || !card) return calibration;
  const { level, quantities, expanding } = calibration;
  const coverage = card.validation.find(isCoverage)?.value ?? 1;
  if (isCoverageTested(card) && coverage < LEAST_COVERAGE) return undefined;
  const states = statesBehind(card, calibration, isClosure);
  const inBox = states.quantities >= LEAST_STATES;
  const expands = expanding && states.expanding >= LEAST_STATES;
  if (!inBox && !expands) return undefined;
  return { level, quantities: inBox ? quantities : {}, ...(expands && { expanding }) };
}

const isError = ({ name }: Row): boolean => name.includes('error of');

/** Whether it passed a threshold that lets an error be as large as its quantity. */
function isTooLoose(row: Row): boolean {
  const most = /pressure|P_L/.test(row.name) ? 1 / 3 : 1;
  return isError(row) && row.passed === true && !(Number(row.limit?.split(' ').at(-1)) < most);
}

/** Whether some error has passed its threshold, and no large one went unjudged. */
function isAccuracyShown(rows: readonly Row[]): boolean {
  const errors = rows.filter(isError);
  const isSmall = ({ name, value }: Row): boolean =>
    name.includes('p³') || (value ?? Infinity) <= LARGEST_UNJUDGED_ERROR;
  return errors.some(({ passed }) => passed) && errors.every((row) => row.passed || isSmall(row));
}

function notJudged(row: Row, note: string): Row {
  return { ...row, passed: undefined, note };
}

function withoutCoverage(row: Row): Row {
  return isCoverage(row) ? { ...notJudged(row, 'no bands'), value: null } : row;
}

function outdated(card: Card): Card {
  const validation = card.validation
    .map(withoutCoverage)
    .map((row) => (row.passed ? notJudged(row, 'outdated') : row));
  return { ...card, validation, outcome: 'outdated' };
}

function reviewed(card: Card, kept: Calibration | undefined): Card {
  const isTested = isCoverageTested(card);
  const validation = card.validation.map((row) => {
    if (isTooLoose(row)) return notJudged(row, 'the threshold is too loose to fail');
    if (!kept && row.passed !== false) return withoutCoverage(row);
    return isCoverage(row) && row.passed && !isTested ? notJudged(row, 'too few states') : row;
  });
  if (outcomeOf(card) === 'failed') return { ...card, validation, outcome: 'failed' };
  return { ...card, validation, outcome: isAccuracyShown(validation) ? 'passed' : 'unjudged' };
}

/** The bands and the verdict of a manifest of version 1, as far as they still hold. */
export function reviewFirstVersion(claims: Claims, family: string, readme: string): Claims {
  const { card } = claims;
  if (!AFTER_FIRST_RELEASE.test(readme))
    return { calibration: undefined, card: card && outdated(card) };
  const calibration = supported(claims, family === 'closure');
  return { calibration, card: card && reviewed(card, calibration) };
}
