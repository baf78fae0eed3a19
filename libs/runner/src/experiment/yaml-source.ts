import { InputError } from '@ektlab/base';
import type { FieldPath } from '@ektlab/base/parse';
import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type YAMLError,
} from 'yaml';
import { findSlips, withSpacesAfterColons } from './flow-collections.js';
import { spacingRemedy } from './problems.js';

const MOST_ALIASES = 100;
const MOST_WARNINGS = 5;

export interface YamlValues {
  readonly data: unknown;
  /** The same tree with each scalar as the text that was typed: `001` where `data` has 1. */
  readonly typed: unknown;
}

export interface YamlSource extends YamlValues {
  /** What may not be meant as it is read, each with its place. */
  readonly warnings: readonly string[];
  /** The line of a field, or of the nearest section around it. */
  lineOf(path: FieldPath): number | undefined;
}

const REMEDIES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  DUPLICATE_KEY: 'Keep one of the two.',
  MULTIPLE_DOCS: 'Keep one experiment in a file.',
};

function remedyForLine(line: string): string {
  if (line.startsWith('```')) return 'Remove the lines with ```, which belong to Markdown.';
  return spacingRemedy(line) ?? 'Check the indentation, quotes and brackets there.';
}

/** Text pasted from a web page is indented and spaced with no-break spaces, which YAML takes for letters. */
function withPlainSpacing(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/(?<=^|[:,-])[ \u00a0]+/gm, (spaces) => ' '.repeat(spaces.length));
}

function parseText(text: string): { text: string; document: Document; lineCounter: LineCounter } {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
  return { text, document, lineCounter };
}

function typedValues(document: Document): unknown {
  visit(document, {
    Scalar(role, node) {
      if (role !== 'key') node.value = node.source;
    },
  });
  return document.toJS({ maxAliasCount: MOST_ALIASES });
}

/**
 * Parses YAML 1.2, in which `1e-3` is a number and `no` is text, but takes `{a:1}` for `{a: 1}`.
 * `place` names it in messages.
 */
export function parseYaml(written: string, place: string): YamlSource {
  const plain = parseText(withPlainSpacing(written));
  const spaced = withSpacesAfterColons(plain.document, plain.text);
  const { text, document, lineCounter } = spaced === plain.text ? plain : parseText(spaced);
  const placeOf = (offset: number): string =>
    text.includes('\n') ? `${place}, line ${lineCounter.linePos(offset).line}` : place;

  const [fault] = [...document.errors, ...document.warnings];
  // Two numbers that end in ,000 also make a key twice.
  const slips = !fault || fault.code === 'DUPLICATE_KEY' ? findSlips(document, text) : [];
  const slip = slips.find(({ isDoubt }) => !isDoubt);
  if (slip) throw new InputError(`${placeOf(slip.offset)}: ${slip.message}`);
  if (fault) {
    const { line, col } = lineCounter.linePos(fault.pos[0]);
    const remedy = REMEDIES[fault.code] ?? remedyForLine(text.split('\n')[line - 1]);
    throw new InputError(
      `${place}, line ${line}, column ${col}: ${fault.message.split(';')[0]}. ${remedy}`,
    );
  }

  let data: unknown;
  try {
    // Through JSON's walk, so that an alias that contains itself is caught here.
    data = document.toJS({ maxAliasCount: MOST_ALIASES });
    JSON.stringify(data);
  } catch (error) {
    const cause = error instanceof Error ? error.message.split('\n')[0] : String(error);
    throw new InputError(
      `${place}: ${cause}. Define each anchor before its use, and expand at most ${MOST_ALIASES} aliases.`,
    );
  }

  function lineOf(path: FieldPath): number | undefined {
    let node: unknown = document.contents;
    let offset: number | undefined;
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
        : undefined;
      node = pair ? pair.value : isSeq(node) ? node.items[Number(key)] : undefined;
      const marker = pair?.key ?? node;
      if (isNode(marker)) offset = marker.range?.[0];
    }
    return offset === undefined ? undefined : lineCounter.linePos(offset).line;
  }

  const warnings = slips
    .slice(0, MOST_WARNINGS)
    .map(({ offset, message }) => `${placeOf(offset)}: ${message}`);
  return { data, typed: typedValues(document), warnings, lineOf };
}
