// The tables of the photons and dileptons that events have emitted up to the last time.
import { rounded } from '@ektlab/base';
import type { FinishedEvent } from '@ektlab/events';
import { listSpectra } from '@ektlab/formats';
import { printTable } from './print.js';

const HEADINGS = {
  photons: { title: 'Photons, dN/(d²p_T dy)', axis: 'pt (GeV)' },
  dileptons: { title: 'Dileptons, dN/(M dM dy)', axis: 'mass (GeV)' },
};

/** The errors of a yield's parts, and of its thermal value, are only in the JSON. */
const LEFT_OUT = /^(scattering|collinear|thermal)Error$/;

/** One event has a row for each momentum or mass. A batch has a row of yields for each event. */
export function printSpectra(
  times: readonly number[],
  events: readonly FinishedEvent[],
  isBatch: boolean,
): void {
  const last = times.length - 1;
  const all = events.map(listSpectra);
  all[0]?.forEach(({ probe, values, quantities }, place) => {
    const { title, axis } = HEADINGS[probe];
    console.log(`\n${title}, up to ${times[last]} fm. --json has every quantity and time.`);
    if (isBatch) {
      const yields = all.map((own) => own[place].quantities.yield[last]);
      const rows = events.map(({ name }, at) => [name, ...yields[at].map((x) => rounded(x, 4))]);
      return printTable([axis, ...values.map(String)], rows);
    }
    const names = Object.keys(quantities).filter((name) => !LEFT_OUT.test(name));
    const columns = names.map((name) => quantities[name][last]);
    const rows = values.map((value, at) => [value, ...columns.map((own) => rounded(own[at], 4))]);
    printTable([axis, ...names], rows);
  });
}
