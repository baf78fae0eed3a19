import './chart.css';
import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { sentences } from '../design/format.js';
import { Panel } from '../design/layout.js';
import { fileStem, type Caption } from './caption.js';
import type { LegendEntry } from './chart-spec.js';
import { captioned, toCsv, type CsvRows } from './csv.js';
import { Legend } from './legend.js';
import { savedSvg } from './saved-svg.js';
import { useSubject } from './subject.js';

interface FigureProps {
  readonly title: string;
  readonly legend: readonly LegendEntry[];
  readonly note?: string;
  readonly controls?: ReactNode;
  readonly switches?: ReactNode;
  rows(): CsvRows;
  /** Draws an `svg.drawing` of this width. */
  children(width: number): ReactNode;
}

const TYPES = { SVG: 'image/svg+xml', CSV: 'text/csv;charset=utf-8' };

export function SaveButton(props: {
  format: 'SVG' | 'CSV';
  caption: Caption;
  text(): string;
}): ReactNode {
  function save(): void {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([props.text()], { type: TYPES[props.format] }));
    link.download = `${fileStem(props.caption)}.${props.format.toLowerCase()}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
  return (
    <button aria-label={`Download ${props.format}`} onClick={save}>
      {props.format}
    </button>
  );
}

/** A panel that holds a drawing, with its legend and its downloads. */
export function Figure(props: FigureProps): ReactNode {
  const { title, legend, note, controls, switches, rows, children } = props;
  const body = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setWidth(Math.floor(contentRect.width)),
    );
    if (body.current) observer.observe(body.current);
    return () => observer.disconnect();
  }, []);

  const caption = { title, subject: useSubject(), note };
  // The two species' figures look alike, and the switch between them may be out of sight.
  const heading = [title, caption.subject.species].filter(Boolean).join(', ');

  function svgText(): string {
    const figure = body.current?.parentElement;
    const drawing = figure?.querySelector('svg.drawing');
    return figure && drawing ? savedSvg(caption, legend, figure, drawing) : '';
  }

  /** A CSV has no legend, so its note says what the columns of errors hold. */
  function csvText(): string {
    const columns = legend.flatMap(({ name, style }) =>
      style === 'shade' ? `Band: ± ${name}.` : style === 'error' ? `Error: ± ${name}.` : [],
    );
    return toCsv(captioned(rows(), { ...caption, note: sentences(note, ...columns) }));
  }

  const tools = (
    <span className="row tools">
      {controls}
      {switches}
      <SaveButton format="SVG" caption={caption} text={svgText} />
      <SaveButton format="CSV" caption={caption} text={csvText} />
    </span>
  );
  return (
    <Panel role="figure" title={heading} controls={tools} note={note}>
      <div className="figure-body" ref={body}>
        {width > 0 && children(width)}
      </div>
      <Legend entries={legend} />
    </Panel>
  );
}
