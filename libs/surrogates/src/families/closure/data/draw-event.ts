// Small events of the kinds that real runs meet. The kernels are conformal, so an event's energy
// alone sets its opacity, and a run whose rates are scaled to another η/s is like one of these.
import { createRandom, rounded, withDigits, type Random } from '@ektlab/base';
import type { DataDomain } from '@ektlab/datasets';
import { plasmaOf } from '@ektlab/grids';
import { HBAR_C, roughViscosity, temperatureOf, thermalQuarkShare } from '@ektlab/transport';
import type { Lattice } from '@ektlab/transport';
import type { DrawnEvent, EventForm } from '../../../family/own-data.js';
import { drawTensor, fieldOfLumps, withImages, type Lump, type Stirring } from './lumps.js';
import { drawQuarkShare, logUniform } from './spectra.js';

type Span = readonly [number, number];

interface Kind {
  /** Of a lump, in fm. */
  readonly width: Span;
  /** In that width: how far the lumps lie from the centre, how long the run lasts, and a cell's side. */
  readonly reach: number;
  readonly duration: number;
  readonly cell: number;
  readonly lumps: Span;
  /** τ₀T in the hottest cell, over η/s. A lead collision has 1 at λ = 10, and 4 at η/s = 0.16. */
  readonly opacity: Span;
  /** With it, the event is given as a whole tensor. */
  readonly stirring?: Stirring;
  readonly hasSlices?: boolean;
  readonly start?: 'thermal';
  readonly geometry?: 'box';
  /** Whether it is a slab unless a plane is asked for, since that would take the solver minutes. */
  readonly isSlab?: boolean;
}

const LUMPY: Kind = {
  width: [0.6, 1.2],
  reach: 1.7,
  duration: 2.4,
  cell: 0.85,
  lumps: [3, 5],
  opacity: [0.6, 6],
};
const ANY_OPACITY = [0.12, 5] as const;
const SLICED = { ...LUMPY, duration: 1.8, opacity: ANY_OPACITY, hasSlices: true, isSlab: true };

const KINDS = {
  lumpy: LUMPY,
  dilute: { ...LUMPY, duration: 3, opacity: [0.03, 0.6] },
  /** Like p+Pb and O+O, until they are thin, fast rings. */
  small: {
    width: [0.45, 0.62],
    reach: 1.3,
    duration: 7.8,
    cell: 1,
    lumps: [2, 4],
    opacity: [0.1, 5],
    isSlab: true,
  },
  /** One narrow hot spot, whose ring reaches the largest Lorentz factors. */
  spot: {
    width: [0.25, 0.33],
    reach: 0.8,
    duration: 13,
    cell: 1,
    lumps: [1, 2],
    opacity: [0.04, 5],
    isSlab: true,
  },
  /** Like IP-Glasma's tensors. */
  sharp: {
    width: [0.25, 0.45],
    reach: 4,
    duration: 3.5,
    cell: 1,
    lumps: [7, 12],
    opacity: ANY_OPACITY,
    stirring: { pressure: 0.15, harmonics: 0.5, rapidity: 0 },
    isSlab: true,
  },
  /** With P_L = 0, like KoMPoST's inputs. */
  flat: { ...LUMPY, opacity: ANY_OPACITY, stirring: { pressure: 0, harmonics: 0.1, rapidity: 0 } },
  /** With structure in η. */
  twisted: SLICED,
  /** That, and flowing along the beam. */
  flowing: { ...SLICED, stirring: { pressure: 0.15, harmonics: 0.3, rapidity: 0.8 } },
  thermal: { ...LUMPY, opacity: [0.3, 5], start: 'thermal' },
  box: { ...LUMPY, opacity: [0.1, 2], start: 'thermal', geometry: 'box', isSlab: true },
} as const satisfies Record<string, Kind>;

export type EventKind = keyof typeof KINDS;
export const EVENT_KINDS = Object.keys(KINDS) as EventKind[];

/** In fm. */
const FIRST_TIME = [0.1, 0.5] as const;
/** Where an event is looked at, as shares of its duration. */
const LOOKS = [0, 0.25, 0.6, 1];
/** A plane's lumps lie this much nearer in y than in x, which gives it an anisotropy. */
const OBLONG = 0.25;
/** The slices, and in η the reach and the widths of the lumps. */
const ETA = { slices: 8, step: 0.7, reach: 1, width: [0.75, 1.1] } as const;
/** The lattice ends this many widths beyond the lumps, or this many less than light gets beyond them. */
const MARGIN = { least: 3, lost: 0.3 };

/** It is symmetric about the origin. */
function latticeOf(kind: Kind, width: number, isSlab: boolean): Lattice {
  const step = kind.cell * width;
  const margin = Math.max(MARGIN.least, kind.duration + MARGIN.lost);
  const [nx, across] = [1, OBLONG].map((x) => 2 * Math.ceil((x * kind.reach + margin) / kind.cell));
  const ny = isSlab ? 1 : across;
  const [x0, y0] = [nx, ny].map((cells) => (step * (1 - cells)) / 2);
  const plane = { nx, ny, dx: step, dy: step, x0, y0 };
  if (!kind.hasSlices) return plane;
  return { ...plane, nz: ETA.slices, dz: ETA.step, z0: (ETA.step * (1 - ETA.slices)) / 2 };
}

function drawLumps(random: Random, kind: Kind, width: number, form: Required<EventForm>): Lump[] {
  const { stirring = { pressure: 0, harmonics: 0, rapidity: 0 } } = kind;
  const all = random.integer(...kind.lumps);
  const count = form.mirrored ? Math.ceil(all / 2) : all;
  const lumps = Array.from({ length: count }, (_, k): Lump => {
    const place = (k + random.uniform()) / count;
    const x = kind.reach * width * (form.mirrored ? place : 2 * place - 1);
    const y = form.slab ? 0 : OBLONG * kind.reach * width * random.uniform(-1, 1);
    const own = width * random.uniform(0.9, 1.15);
    return {
      centre: [x, y, ETA.reach * random.uniform(-1, 1)],
      widths: [own, own, random.uniform(...ETA.width)],
      tensor: drawTensor(random, logUniform(random, [0.2, 1]), stirring),
    };
  });
  return form.mirrored ? lumps.flatMap(withImages) : lumps;
}

/** An event at the domain's λ. Its index and the domain's seed choose it. */
export function drawEvent(domain: DataDomain, index: number, asked: EventForm = {}): DrawnEvent {
  const { kind: name = EVENT_KINDS[index % EVENT_KINDS.length] } = asked;
  const kind: Kind = KINDS[name as EventKind];
  const { slab = kind.isSlab ?? false, mirrored = true } = asked;
  const { lambda } = domain.physics;
  const plasma = plasmaOf(domain.grid.nf ?? 0);
  const random = createRandom(domain.seed, 'event', name, index);

  const [width, from, opacity] = [kind.width, FIRST_TIME, kind.opacity].map((span) =>
    logUniform(random, span),
  );
  const hottest = (opacity * roughViscosity(lambda, plasma) * HBAR_C) / from;
  const lattice = latticeOf(kind, width, slab);
  const lumps = drawLumps(random, kind, width, { kind: name, slab, mirrored });
  const tensor = fieldOfLumps(lattice, lumps, (hottest / temperatureOf(plasma, 1)) ** 4);
  const thermal = thermalQuarkShare(plasma);
  const quarkShare =
    kind.start && random.uniform() < 0.5 ? thermal : drawQuarkShare(random, plasma);
  const { start, geometry } = kind;
  const times = LOOKS.map((share) => rounded(from + share * kind.duration * width, 3));
  return {
    name: `${name} ${slab ? 'slab' : 'event'}, λ = ${lambda}, opacity ${withDigits(opacity, 2)}`,
    kind: name,
    lambda,
    event: kind.stirring ? { lattice, tensor } : { lattice, energy: tensor.tt },
    options: { times, start, geometry, fixedGrid: true, ...(thermal > 0 && { quarkShare }) },
  };
}
