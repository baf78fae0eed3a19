import { Fragment, type ReactNode } from 'react';

/** Labels write a subscript as `f_{eq}` and a superscript as `10^{3}`. */
const SCRIPT = /([_^])\{([^}]*)\}/g;

/** How far each kind of text lies below the line, in pixels. */
const DROPS: Readonly<Record<string, number>> = { '': 0, _: 3, '^': -4 };

function partsOf(text: string): { kind: string; text: string }[] {
  return ['', ...text.split(SCRIPT)].flatMap((piece, i, pieces) => {
    if (i % 3 === 1) return piece ? [{ kind: '', text: piece }] : [];
    return i % 3 === 2 ? [{ kind: piece, text: pieces[i + 1] }] : [];
  });
}

const LEVEL = [...'0123456789+-−()'];
const RAISED = [...'⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾'];

/** The label where nothing can be raised or lowered: in a file, an option or a screen reader. */
export function plainText(text: string): string {
  return text.replace(SCRIPT, (_, kind: string, script: string) => {
    const raised = [...script].map((sign) => RAISED[LEVEL.indexOf(sign)]);
    return kind === '^' && raised.every(Boolean) ? raised.join('') : kind + script;
  });
}

export function MathText({ text }: { text: string }): ReactNode {
  return partsOf(text).map((part, i) => {
    const Tag = part.kind === '' ? Fragment : part.kind === '_' ? 'sub' : 'sup';
    return <Tag key={i}>{part.text}</Tag>;
  });
}

/** The label as SVG spans. They shift by `dy`, which every renderer knows, unlike `baseline-shift`. */
export function svgSpans(text: string): { text: string; dy: number; fontSize?: string }[] {
  return partsOf(text).map((part, i, parts) => ({
    text: part.text,
    dy: DROPS[part.kind] - DROPS[parts[i - 1]?.kind ?? ''],
    fontSize: part.kind ? '80%' : undefined,
  }));
}

export function SvgMathText({ text }: { text: string }): ReactNode {
  return svgSpans(text).map(({ text: part, ...look }, i) => (
    <tspan key={i} {...look}>
      {part}
    </tspan>
  ));
}
