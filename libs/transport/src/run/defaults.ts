/** What holds where a run's options are silent. */
export const TRANSPORT_DEFAULTS = {
  geometry: 'bjorken',
  start: 'glasma',
  squeeze: 10,
  timeStep: 0.1,
} as const;
