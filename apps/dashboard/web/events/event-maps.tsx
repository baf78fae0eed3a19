import type { Lattice } from '@ektlab/transport';
import type { ReactNode } from 'react';
import { commonCells, cropped } from '../../src/protocol/common-cells.js';
import type { EventMaps } from '../../src/protocol/events.js';
import type { Facts } from '../chart/caption.js';
import { Subject } from '../chart/subject.js';
import { Input } from '../design/fields.js';
import { formatNumber, sentences } from '../design/format.js';
import { Columns } from '../design/layout.js';
import { useUrlState } from '../url-state/url-state.js';
import type { Quantity } from './coordinates.js';
import { EventMap } from './event-map.js';
import type { MapSpec } from './map-drawing.js';
import { fieldsIn, MASK_NOTE, type MapField } from './map-fields.js';
import { differenceScale, fieldScale, greatest } from './map-scale.js';

export interface RunMaps {
  readonly run: string;
  /** What its saved maps are of. */
  readonly facts: Facts;
  /** The plane's second axis. */
  readonly upward: Quantity;
  readonly maps: EventMaps;
}

interface RunField extends RunMaps {
  readonly values: readonly number[];
}

/** The lattice of the run that has grown the most, if `own` lies within it. */
function frameOf(own: Lattice, runs: readonly RunMaps[]): Lattice {
  const holds = (outer: Lattice, inner: Lattice): boolean =>
    outer.nx >= inner.nx &&
    outer.ny >= inner.ny &&
    outer !== inner &&
    commonCells(outer, inner) !== undefined;
  return runs.map(({ maps }) => maps.lattice).find((other) => holds(other, own)) ?? own;
}

function rangeOf({ range }: MapField, { maps }: RunMaps): readonly number[] {
  return (range && maps.ranges?.[range]) ?? [];
}

function arrowsOf({ arrowsIn }: MapField, { maps, upward }: RunMaps): MapSpec['arrows'] {
  const axis = upward.symbol === 'y' ? 'y' : 'z';
  const up = axis === 'y' ? maps.vy : maps.vz;
  return arrowsIn === axis && up ? { across: maps.vx, up } : undefined;
}

function DifferenceMap(props: { field: MapField; runs: RunField[]; lattice: Lattice }): ReactNode {
  const { field, runs, lattice } = props;
  const [limit, setLimit] = useUrlState(`${field.id}.limit`);
  const [first, second] = runs.map(({ values, maps }) => cropped(values, maps.lattice, lattice));
  const values = first.map((value, cell) => value - second[cell]);
  const size = field.kind === 'density' ? greatest(first.concat(rangeOf(field, runs[0]))) || 1 : 1;
  const { colors, automatic, note } = differenceScale(values, size, limit);
  const isCropped = runs.some((run) => run.values.length > values.length);
  const cropNote = isCropped && 'Only the cells that both runs have.';
  const largest = formatNumber(automatic[1], 3);
  return (
    <EventMap
      title={`${field.name}, ${runs[0].run} − ${runs[1].run}`}
      note={sentences(cropNote, values.some(Number.isNaN) && MASK_NOTE, note)}
      upward={runs[0].upward}
      {...{ lattice, frame: frameOf(lattice, runs), label: `Δ ${field.label}`, values, colors }}
    >
      <Input label="Limit ±" value={limit} placeholder={largest} onChange={setLimit} />
    </EventMap>
  );
}

function FieldMaps(props: { field: MapField; runs: RunMaps[]; common?: Lattice }): ReactNode {
  const { field, common } = props;
  const { id, name, label, kind } = field;
  const [type, setType] = useUrlState(`${id}.z`, 'linear');
  const [from, setFrom] = useUrlState(`${id}.from`);
  const [to, setTo] = useUrlState(`${id}.to`);
  const log = type === 'log';
  const runs = props.runs.flatMap((run) => {
    const values = field.valuesOf(run.maps);
    return values ? { ...run, values } : [];
  });
  const all = ([] as number[]).concat(...runs.map(({ values }) => values));
  const ranges = runs.flatMap((run) => rangeOf(field, run));
  const { colors, automatic, note } = fieldScale(all, ranges, kind, { log, from, to });
  const [least, most] = automatic.map((end) => formatNumber(end, 3));
  return (
    <>
      {runs.map((own) => (
        <Subject key={own.run} of={own.facts}>
          <EventMap
            title={props.runs.length > 1 ? `${name}, ${own.run}` : name}
            note={sentences(field.note, own.values.some(Number.isNaN) && MASK_NOTE, note)}
            lattice={own.maps.lattice}
            frame={frameOf(own.maps.lattice, runs)}
            upward={own.upward}
            label={label}
            values={own.values}
            colors={colors}
            arrows={arrowsOf(field, own)}
          >
            <Input label="From" value={from} placeholder={least} onChange={setFrom} />
            <Input label="To" value={to} placeholder={most} onChange={setTo} />
            {kind !== 'signed' && (
              <span className="row switch">
                <button aria-pressed={log} onClick={() => setType(log ? 'linear' : 'log')}>
                  log
                </button>
              </span>
            )}
          </EventMap>
        </Subject>
      ))}
      {common && runs.length > 1 && <DifferenceMap field={field} runs={runs} lattice={common} />}
    </>
  );
}

/** One run's fields; or a row for each field, with two runs and, if they are of one event, their difference. */
export function EventMapGrid(props: { runs: RunMaps[]; isOneEvent: boolean }): ReactNode {
  const { runs, isOneEvent } = props;
  const common =
    isOneEvent && runs.length > 1
      ? commonCells(runs[0].maps.lattice, runs[1].maps.lattice)
      : undefined;
  const fields = fieldsIn(runs.map(({ maps }) => maps)).map((field) => (
    <FieldMaps key={field.id} field={field} runs={runs} common={common} />
  ));
  if (runs.length === 1) return <Columns count={fields.length === 4 ? 2 : 3}>{fields}</Columns>;
  return fields.map((row) => (
    <Columns key={row.key} count={3}>
      {row}
    </Columns>
  ));
}
