import type { Ensemble } from '../ensemble/ensemble.js';
import { verdictWarnings } from '../ensemble/outcome.js';

const EXPORT_VERSION = 1;

/** What a caller of the ONNX models needs to know, as `grid.json` holds it. */
export function describeExport({ grid, manifest }: Ensemble): object {
  return {
    version: EXPORT_VERSION,
    physics: manifest.physics,
    shape: grid.shape,
    p: [...grid.p],
    cosTheta: [...grid.cosTheta],
    phi: [...grid.phi],
    radialVolume: [...grid.radialVolume],
    rayShare: [...grid.rayShare],
    range: manifest.range,
  };
}

/** The README of an export. */
export function usageNotes({ manifest }: Ensemble, usage: string): string {
  const { name, physics, members } = manifest;
  return `\
# The ensemble \`${name}\` as ONNX models

They give the collision term for gluons at λ = ${physics.lambda} with ${physics.screening} screening.
\`member-K.onnx\` is one member. \`ensemble.onnx\` is the mean of all ${members.length}.

${[...verdictWarnings(manifest), usage].join('\n\n')}`;
}
