/** A figure as a file that programs other than browsers draw the same. */
import { INK, MUTED } from '../design/colors.js';
import { plainText, svgSpans } from '../design/math-text.js';
import { factsOf, type Caption } from './caption.js';
import type { LegendEntry } from './chart-spec.js';
import { canvasOf } from './color-scale.js';

const MARGIN = 12;
const LINE_HEIGHT = 17;
const SWATCH_ROOM = 23;
const FONT_FAMILY = 'Helvetica, Arial, "Liberation Sans", sans-serif';
/** Room for a program that lacks these fonts, and takes a wider one. */
const FONT_SLACK = 1.18;

type Attributes = Readonly<Record<string, string | number | undefined>>;

const NOTE = { fill: MUTED, 'font-size': 11, 'font-weight': 'normal' };
const LEGEND = { fill: INK, 'font-size': 12, 'font-weight': 'normal' };
const TITLE = { fill: INK, 'font-size': 13, 'font-weight': 'bold' };
type TextLook = typeof NOTE;

export function svgElement(
  name: string,
  attributes: Attributes,
  ...children: (Node | string)[]
): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) node.setAttribute(key, String(value));
  node.append(...children);
  return node;
}

function widthOf(text: string, look: TextLook): number {
  const context = canvasOf(1, 1);
  context.font = `${look['font-weight']} ${look['font-size']}px ${FONT_FAMILY}`;
  return FONT_SLACK * context.measureText(plainText(text)).width;
}

/** Lines break at spaces, and within a word only if it is longer than a line, as a formula may be. */
function linesOf(text: string, look: TextLook, width: number): string[] {
  const words = text.match(/(?:[_^]\{[^}]*\}|\S)+\s*/g) ?? [];
  const pieces = words.flatMap((word) =>
    widthOf(word, look) > width ? (word.match(/[_^]\{[^}]*\}|./gsu) ?? []) : word,
  );
  const lines: string[] = [];
  for (const piece of pieces) {
    if (lines.length && widthOf(lines[lines.length - 1] + piece, look) <= width)
      lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines;
}

/** Stacks the parts of a figure from the top down. */
class Sheet {
  readonly nodes: Element[] = [];
  bottom = MARGIN;

  constructor(private readonly width: number) {}

  place(source: Element, left: number, top: number): void {
    const transform = `translate(${MARGIN + left},${top})`;
    this.nodes.push(svgElement('g', { transform }, source.cloneNode(true)));
  }

  write(text: string, look: TextLook, left = 0): void {
    for (const line of linesOf(text, look, this.width - left)) {
      const spans = svgSpans(line).map(({ text: part, dy, fontSize }) =>
        svgElement('tspan', { dy, 'font-size': fontSize }, part),
      );
      this.nodes.push(
        svgElement('text', { ...look, x: MARGIN + left, y: this.bottom + 12 }, ...spans),
      );
      this.bottom += LINE_HEIGHT;
    }
  }

  /** Entries follow each other on a line while they fit. */
  list(entries: readonly LegendEntry[], swatches: readonly Element[]): void {
    let left = Infinity;
    entries.forEach(({ name }, i) => {
      const room = SWATCH_ROOM + widthOf(name, LEGEND);
      if (left + room > this.width) left = 0;
      else this.bottom -= LINE_HEIGHT;
      this.place(swatches[i], left, this.bottom + 2);
      this.write(name || '–', LEGEND, left + SWATCH_ROOM);
      left += room + 10;
    });
  }
}

/** Other programs know nothing of the page's style sheet, so the theme's colours are written out. */
function resolveColors(root: Element): void {
  const probe = document.body.appendChild(document.createElement('span'));
  for (const node of root.querySelectorAll('*')) {
    for (const { name, value } of [...node.attributes]) {
      if (!value.startsWith('var(')) continue;
      probe.style.color = value;
      node.setAttribute(name, getComputedStyle(probe).color);
    }
  }
  probe.remove();
}

/** Many programs ignore `image-rendering`, and would blur a map's cells into each other. */
function sharpImage(image: SVGImageElement): string {
  const context = canvasOf(2 * image.width.baseVal.value, 2 * image.height.baseVal.value);
  const { canvas } = context;
  context.imageSmoothingEnabled = false;
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL();
}

/** The drawing in `figure`, under its title and subject, and above its legend and note. */
export function savedSvg(
  caption: Caption,
  legend: readonly LegendEntry[],
  figure: Element,
  drawing: Element,
): string {
  const box = drawing.getBoundingClientRect();
  const facts = factsOf(caption).map(([key, value]) => `${key}: ${value}`);
  const sheet = new Sheet(box.width);
  sheet.write(caption.title, TITLE);
  sheet.write(facts.join(' · '), NOTE);
  sheet.place(drawing, 0, sheet.bottom + 4);
  sheet.bottom += box.height + 8;
  sheet.list(legend, [...figure.querySelectorAll('.legend svg')]);
  sheet.write(caption.note ?? '', NOTE);

  const [width, height] = [box.width + 2 * MARGIN, sheet.bottom + MARGIN];
  const root = svgElement(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': FONT_FAMILY },
    svgElement('title', {}, plainText([caption.title, ...facts].join(' · '))),
    svgElement('rect', { width, height, fill: 'var(--panel)' }),
    ...sheet.nodes,
  );
  const images = [...drawing.querySelectorAll('image')].map(sharpImage);
  root.querySelectorAll('image').forEach((image, i) => image.setAttribute('href', images[i]));
  for (const passing of root.querySelectorAll('.screen-only')) passing.remove();
  // Otherwise the space that follows a subscript is lost.
  for (const text of root.querySelectorAll('text'))
    text.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:space', 'preserve');
  resolveColors(root);
  // XML forbids most control characters, which a user's names may hold.
  return new XMLSerializer().serializeToString(root).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}
