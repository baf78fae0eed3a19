import { toCsv, type CsvRows } from './csv.js';

const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 12;
const TITLE_HEIGHT = 34;

function save(title: string, extension: string, type: string, text: string): void {
  const words = title
    .normalize('NFKD')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['chart'];
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = `${words.join('-')}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function downloadCsv(title: string, rows: CsvRows): void {
  save(title, 'csv', 'text/csv;charset=utf-8', toCsv(rows));
}

function element(
  name: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): Element {
  const node = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(value));
  node.append(...children);
  return node;
}

/** The text of an HTML element as SVG, with its subscripts. */
function textOf(source: Element | null, attributes: Record<string, string | number>): Element {
  const parts = [...(source?.childNodes ?? [])].map((node) => {
    const text = (node.textContent ?? '').replace(/\p{Cc}/gu, ' ');
    const lowered = { 'baseline-shift': 'sub', 'font-size': '78%' };
    return node.nodeName === 'SUB' ? element('tspan', lowered, text) : text;
  });
  return element('text', { fill: 'var(--ink)', ...attributes }, ...parts);
}

/** Other programs know nothing of the page's style sheet, so the theme's colours are written out. */
function resolveColors(root: Element): void {
  const probe = document.body.appendChild(document.createElement('span'));
  const resolved = new Map<string, string>();
  for (const node of root.querySelectorAll('*')) {
    for (const { name, value } of [...node.attributes]) {
      if (!value.startsWith('var(')) continue;
      if (!resolved.has(value)) {
        probe.style.color = value;
        resolved.set(value, getComputedStyle(probe).color);
      }
      node.setAttribute(name, resolved.get(value) ?? value);
    }
  }
  probe.remove();
}

/** Saves a figure's title, drawing and legend as they lie on the screen. */
export function downloadSvg(title: string, figure: Element): void {
  const drawing = figure.querySelector('svg.drawing');
  if (!drawing) return;
  const origin = drawing.getBoundingClientRect();
  const place = (source: Element, ...children: Node[]): Element => {
    const { left, top } = source.getBoundingClientRect();
    const shift = [left - origin.left + MARGIN, top - origin.top + TITLE_HEIGHT];
    return element('g', { transform: `translate(${shift})` }, ...children);
  };
  const legend = [...figure.querySelectorAll('.legend svg, .legend span')].map((part) =>
    place(part, part.matches('svg') ? part.cloneNode(true) : textOf(part, { y: 12 })),
  );
  const { bottom } = (figure.querySelector('.legend') ?? drawing).getBoundingClientRect();
  const [width, height] = [origin.width + 2 * MARGIN, bottom - origin.top + TITLE_HEIGHT + MARGIN];
  const font = { 'font-family': getComputedStyle(drawing).fontFamily, 'font-size': 12 };

  const root = element(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}`, ...font },
    element('rect', { width, height, fill: 'var(--panel)' }),
    textOf(figure.querySelector('h3'), { x: MARGIN, y: 22, 'font-size': 13, 'font-weight': 600 }),
    place(drawing, drawing.cloneNode(true)),
    ...legend,
  );
  for (const passing of root.querySelectorAll('.screen-only')) passing.remove();
  resolveColors(root);
  save(title, 'svg', 'image/svg+xml', new XMLSerializer().serializeToString(root));
}
