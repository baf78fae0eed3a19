import { rounded } from '@ektlab/base';
import { reducedMoments } from '../families/registry.js';
import { describeContents, describeCouplings, theoryOf } from '../family/model.js';
import { descriptorsOf, titleOf } from '../state/descriptors.js';
import { endsOf } from '../state/training-range.js';
import type { EnsembleManifest } from './manifest.js';
import { verdictWarnings } from './outcome.js';

type Row = readonly (string | number)[];

function table(header: Row, rows: readonly Row[]): string {
  const text = (cell: Row[number]): string =>
    typeof cell === 'number' ? `${rounded(cell, 3)}` : cell.replaceAll('|', '\\|');
  const line = (cells: Row): string => `| ${cells.map(text).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

function stateRows({ members, grid }: EnsembleManifest): string[][] {
  const moments = reducedMoments(members[0].family);
  if (moments) return [['Moments in place of f', moments.join(', ')]];
  const shape = [grid.p.length, grid.cosTheta.length, grid.phiCount].filter((count) => count > 1);
  return [
    ['Inelastic kernel', members.some(({ inelastic }) => inelastic) ? 'learned' : 'exact'],
    ['Grid', shape.join('×')],
    ['Momenta', `${rounded(grid.p[0], 3)} T to ${rounded(grid.p[grid.p.length - 1], 3)} T`],
  ];
}

function summary(manifest: EnsembleManifest): string {
  const { members, physics } = manifest;
  const families = [...new Set(members.map(({ family }) => family))].join(' and ');
  const weights = members.map(({ weightCount }) => weightCount);
  const rows = [
    ['Members', `${members.length}, of the ${families} family`],
    ['Weights in a member', `${Math.min(...weights)} to ${Math.max(...weights)}`],
    [
      'Theory',
      `${describeContents(theoryOf(manifest))} at ${describeCouplings(manifest)}, ${physics.screening} screening`,
    ],
  ];
  return table(['Property', 'Value'], [...rows, ...stateRows(manifest)]);
}

function validity(manifest: EnsembleManifest): string[] {
  const { members, range, neighbourhood } = manifest;
  const hasQuarks = theoryOf(manifest).nf > 0;
  const rows = descriptorsOf(range).flatMap((name): Row[] => {
    const [low, high] = endsOf(range, name);
    return high > low * 1.001 ? [[titleOf(name, hasQuarks), low, high]] : [];
  });
  if (neighbourhood) rows.push(['the distance from the training data', 0, neighbourhood.radius]);
  // A reduced state has no f, so most of these quantities are known only at its start.
  const subject = reducedMoments(members[0].family) ? 'to start from an f' : 'a state';
  return [
    '## Range of validity',
    `ektlab refuses ${subject} outside these values, at any temperature, unless it is told to extrapolate.`,
    table(['Quantity', 'From', 'To'], rows),
  ];
}

function describeBands({ calibration }: EnsembleManifest): string {
  const kinds = [
    ...(Object.keys(calibration?.quantities ?? {}).length ? ['in a box'] : []),
    ...(calibration?.expanding ? ['under expansion'] : []),
    ...(calibration?.events ? ['for events'] : []),
  ];
  return kinds.length
    ? `calibrated bands ${new Intl.ListFormat('en-GB').format(kinds)}`
    : 'no calibrated bands';
}

function provenance(manifest: EnsembleManifest): string[] {
  const { card } = manifest;
  if (!card) return [];
  const figures = card.validation.map(({ name, value, limit, passed, note }) => [
    name,
    value !== null && Number.isFinite(value) ? value : 'not measurable',
    limit ?? '',
    passed === undefined ? (note ? `not judged: ${note}` : '') : passed ? 'pass' : 'FAIL',
  ]);
  const [verdict = 'The ensemble passed its verdict.'] = verdictWarnings(manifest);
  return [
    '## Data',
    card.data.map((line) => `- ${line}`).join('\n'),
    '## Validation against the solver',
    `${verdict} It has ${describeBands(manifest)}.`,
    table(['Figure', 'Value', 'Threshold', 'Verdict'], figures),
    '## To make it again',
    `\`\`\`sh\n${card.command}\n\`\`\``,
  ];
}

/** The ensemble's README, in Markdown. */
export function renderCard(manifest: EnsembleManifest): string {
  const parts = [summary(manifest), ...validity(manifest), ...provenance(manifest)];
  return `# The \`${manifest.name}\` ensemble\n\n${parts.join('\n\n')}\n`;
}
