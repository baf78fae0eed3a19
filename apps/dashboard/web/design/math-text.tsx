import { Fragment, type ReactNode } from 'react';

/** Labels write a subscript as `f_{eq}`. Splitting on this leaves the subscripts at odd places. */
const SUBSCRIPT = /_\{([^}]*)\}/;

/** The label where nothing can be lowered: in a file, an option or a screen reader. */
export function plainText(text: string): string {
  return text.replace(new RegExp(SUBSCRIPT, 'g'), '_$1');
}

export function MathText({ text }: { text: string }): ReactNode {
  return text
    .split(SUBSCRIPT)
    .map((part, i) => (i % 2 ? <sub key={i}>{part}</sub> : <Fragment key={i}>{part}</Fragment>));
}

export function SvgMathText({ text }: { text: string }): ReactNode {
  return text.split(SUBSCRIPT).map((part, i) => (
    <tspan key={i} dy={i === 0 ? 0 : i % 2 ? 3 : -3} fontSize={i % 2 ? '78%' : undefined}>
      {part}
    </tspan>
  ));
}
