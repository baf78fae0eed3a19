// What an event has emitted. docs/probes.md defines each quantity.

/** As [time][value], of all that was emitted up to that time. */
type Rows = readonly (readonly number[])[];

/** Yields are in GeV⁻², at mid-rapidity. An error is one standard deviation of the Monte Carlo. */
interface Spectrum {
  readonly yield: Rows;
  readonly error: Rows;
  /** The yield of a thermal plasma with each cell's e and flow. */
  readonly thermal: Rows;
  /** ⟨cos n(φ − Ψ_n)⟩, with Ψ_n the direction of the event's own v_n at the last time. */
  readonly v2: Rows;
  readonly v2Error: Rows;
  readonly v3: Rows;
  readonly v3Error: Rows;
}

/** The yields are dN/(d²p_T dy), averaged over the azimuth. */
export interface PhotonSpectrum extends Spectrum {
  /** In GeV. */
  readonly pt: readonly number[];
  /** The two parts of `yield`. */
  readonly scattering: Rows;
  readonly collinear: Rows;
}

/** The yields are dN/(M dM dy). */
export interface DileptonSpectrum extends Spectrum {
  /** In GeV. */
  readonly mass: readonly number[];
  /** λ_θ, for leptons that go as 1 + λ_θ cos²θ about the beam in the Collins-Soper frame. */
  readonly polarisation: Rows;
  readonly polarisationError: Rows;
}

/** Each is left out unless it was asked for. */
export interface EventSpectra {
  readonly photons?: PhotonSpectrum;
  readonly dileptons?: DileptonSpectrum;
}
