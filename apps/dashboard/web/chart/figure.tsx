import './chart.css';
import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { Panel } from '../design/layout.js';
import { MathText } from '../design/math-text.js';
import type { LegendEntry } from './chart-spec.js';
import type { CsvRows } from './csv.js';
import { download, downloadCsv } from './download.js';
import { Legend } from './legend.js';
import { savedSvg } from './saved-svg.js';
import { useSubject } from './subject.js';

interface FigureProps {
  readonly title: string;
  readonly legend: readonly LegendEntry[];
  readonly note?: string;
  readonly controls?: ReactNode;
  rows(): CsvRows;
  /** Draws an `svg.drawing` of this width. */
  children(width: number): ReactNode;
}

/** A panel that holds a drawing, with its legend and its downloads. */
export function Figure({ title, legend, note, controls, rows, children }: FigureProps): ReactNode {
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

  function saveSvg(): void {
    const figure = body.current?.parentElement;
    const drawing = figure?.querySelector('svg.drawing');
    if (figure && drawing)
      download(caption, 'svg', 'image/svg+xml', savedSvg(caption, legend, figure, drawing));
  }

  /** A CSV has no legend, so its note says what the columns of errors hold. */
  function saveCsv(): void {
    const columns = legend.flatMap(({ name, style }) =>
      style === 'shade' ? `Band: ± ${name}.` : style === 'error' ? `Error: ± ${name}.` : [],
    );
    downloadCsv({ ...caption, note: [note ?? '', ...columns].join(' ').trim() }, rows());
  }

  const tools = (
    <span className="tools">
      {controls}
      <button aria-label="Download SVG" onClick={saveSvg}>
        SVG
      </button>
      <button aria-label="Download CSV" onClick={saveCsv}>
        CSV
      </button>
    </span>
  );
  return (
    <Panel role="figure" title={title} controls={tools}>
      <div className="figure-body" ref={body}>
        {width > 0 && children(width)}
      </div>
      <Legend entries={legend} />
      {note && (
        <p className="note">
          <MathText text={note} />
        </p>
      )}
    </Panel>
  );
}
