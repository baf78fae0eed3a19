import type { Geometry } from '@ektlab/transport';
import type { ReactNode } from 'react';
import { isSameTime, nearestFrame } from '../../src/protocol/events.js';
import { Slider } from '../design/fields.js';
import { formatNumber } from '../design/format.js';
import { Notice } from '../design/layout.js';
import { useUrlState } from '../url-state/url-state.js';

export function timeSymbol(geometries: readonly (Geometry | undefined)[]): string {
  const known = geometries.filter(Boolean);
  return [...new Set(known.map((each) => (each === 'box' ? 't' : 'τ')))].join(' or ') || 'τ';
}

export function timeText(symbol: string, time: number): string {
  return `${symbol} = ${formatNumber(time, 6)} fm`;
}

/** The URL holds the time itself, which so outlasts a change to a run with other times. */
export function useWantedTime(): [number | undefined, (time: number) => void] {
  const [text, setText] = useUrlState('tau');
  const time = Number(text || NaN);
  return [Number.isFinite(time) ? time : undefined, (next) => setText(String(next))];
}

interface TimeProps {
  readonly times: readonly number[];
  readonly symbol: string;
}

export function TimeSlider({ times, symbol }: TimeProps): ReactNode {
  const [wanted, setTime] = useWantedTime();
  const frame = nearestFrame(times, wanted);
  return (
    <Slider
      label="Time"
      value={frame}
      count={times.length}
      text={timeText(symbol, times[frame])}
      onChange={(index) => setTime(times[index])}
    />
  );
}

export function NearestTimeNotice({ run, times, symbol }: TimeProps & { run: string }): ReactNode {
  const [wanted] = useWantedTime();
  const time = times[nearestFrame(times, wanted)];
  if (wanted === undefined || isSameTime(time, wanted)) return null;
  return (
    <Notice>
      The run {run} has nothing at {timeText(symbol, wanted)}. This is its nearest time,{' '}
      {timeText(symbol, time)}.
    </Notice>
  );
}
