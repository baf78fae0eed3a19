// In a box, energy and momentum are constant. Under Bjorken expansion
//   d ln(τe)/d ln τ = −P_L/e,   τ T^{tx} and τ T^{ty} are constant,   τ² T^{tz} is constant.
import { percent, rounded } from '@ektlab/base';
import { energyMomentum } from '@ektlab/grids';
import type { Frame } from './dynamics.js';

/** The most by which an evolution broke a conservation law. */
export interface Violation {
  readonly law: 'energy' | 'momentum';
  /** What was gained or, if negative, lost, as a share of the energy that there should be. */
  readonly share: number;
  readonly t: number;
  /** Which kernel of an ensemble, from 0. */
  readonly member: number;
}

/** Follows one evolution, and compares it with the conservation laws. */
export interface Ledger {
  /** Takes the state after a step, for the work that the expansion has done. */
  step(frame: Frame): void;
  /** The laws that a reported state breaks. */
  audit(frame: Frame): Violation[];
}

/**
 * The shares that pass. In a box the solver keeps both laws to rounding. Under expansion the steps
 * follow the energy only to their tolerance, and the redshift follows momentum to second order.
 */
const ALLOWED = {
  box: { energy: 1e-6, momentum: 1e-3 },
  expanding: { energy: 1e-2, momentum: 1e-2 },
};

function densitiesOf({ grid, f }: Frame): { energy: number; momentum: number[]; plOverE: number } {
  const { tensor } = energyMomentum(grid, f);
  const [energy, ...momentum] = tensor[0];
  return { energy, momentum, plOverE: tensor[3][3] / energy };
}

export function openLedger(start: Frame, expands: boolean, member: number): Ledger {
  const initial = densitiesOf(start);
  const allowed = expands ? ALLOWED.expanding : ALLOWED.box;
  let last = { t: start.t, plOverE: initial.plOverE };
  /** ∫ P_L/e d ln τ up to `last`. */
  let work = 0;

  function energyRange(t: number): [least: number, most: number] {
    if (!expands) return [initial.energy, initial.energy];
    // Since the last step that was seen, P_L may have been anything from 0 to e.
    const most = (initial.energy * Math.exp(-work) * start.t) / t;
    return [(most * last.t) / t, most];
  }

  return {
    step(frame) {
      const now = { t: frame.t, plOverE: densitiesOf(frame).plOverE };
      work += ((last.plOverE + now.plOverE) / 2) * Math.log(now.t / last.t);
      last = now;
    },
    audit(frame) {
      const { t } = frame;
      const { energy, momentum } = densitiesOf(frame);
      const [least, most] = energyRange(t);
      const due = Math.min(Math.max(energy, least), most);
      const dilution = expands ? start.t / t : 1;
      const gains = momentum.map(
        (now, axis) => now - initial.momentum[axis] * dilution ** (axis === 2 ? 2 : 1),
      );
      const found: Violation[] = [
        { law: 'energy', share: energy / due - 1, t, member },
        { law: 'momentum', share: Math.hypot(...gains) / due, t, member },
      ];
      return found.filter(({ law, share }) => Math.abs(share) > allowed[law]);
    },
  };
}

/** The largest violation of each law. */
export function worstOf(violations: readonly Violation[]): Violation[] {
  const sorted = violations.toSorted((a, b) => Math.abs(b.share) - Math.abs(a.share));
  return ['energy', 'momentum'].flatMap((law) => sorted.find((one) => one.law === law) ?? []);
}

/** As in "breaks the conservation of energy: it has gained 4% by t = 1". */
export function describeViolation({ law, share, t }: Violation): string {
  const size = percent(Math.abs(share));
  const change =
    law === 'energy'
      ? `it has ${share > 0 ? 'gained' : 'lost'} ${size}`
      : `it is off by ${size} of the energy`;
  return `breaks the conservation of ${law}: ${change} at t = ${rounded(t)}`;
}
