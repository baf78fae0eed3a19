import { useEffect, useRef, useState } from 'react';
import { decodeJson } from '../../src/protocol/json.js';
import type {
  Side,
  SimulatedFrame,
  SimulationEvent,
  SimulationOrder,
  SimulationSetup,
} from '../../src/protocol/simulation.js';
import { request, ServerGone } from '../api/request.js';

interface SideProgress {
  readonly frames: readonly SimulatedFrame[];
  readonly fraction: number;
  /** There once it has finished. */
  readonly seconds?: number;
}

/** What the form held. */
export interface Settings {
  readonly order: SimulationOrder;
  /** The ensemble as the form names it. */
  readonly label: string;
}

export interface SimulationRun extends Settings, Readonly<Record<Side, SideProgress>> {
  readonly state: 'running' | 'over' | 'cancelled';
  /** There once it has started. */
  readonly setup?: SimulationSetup;
  readonly warnings: readonly string[];
  readonly failures: readonly string[];
}

function withEvent(run: SimulationRun, event: SimulationEvent): SimulationRun {
  switch (event.kind) {
    case 'started':
      return { ...run, setup: event };
    case 'warning':
      return { ...run, warnings: [...run.warnings, event.message] };
    case 'failed':
      return { ...run, failures: [...run.failures, event.message] };
    case 'progress':
      return { ...run, [event.side]: { ...run[event.side], fraction: event.fraction } };
    case 'frame':
      return {
        ...run,
        [event.side]: { ...run[event.side], frames: [...run[event.side].frames, event.frame] },
      };
    case 'finished':
      return { ...run, [event.side]: { ...run[event.side], fraction: 1, seconds: event.seconds } };
  }
}

async function* eventsOf(
  order: SimulationOrder,
  signal: AbortSignal,
): AsyncIterable<SimulationEvent> {
  const { body } = await request('simulations', order, signal);
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  while (reader) {
    const { done, value } = await reader.read().catch((cause: unknown) => {
      throw new ServerGone(cause);
    });
    if (done) return;
    const lines = (unfinished + value).split('\n');
    unfinished = lines.pop() ?? '';
    yield* lines.map((line) => decodeJson<SimulationEvent>(line));
  }
}

/** The run on show when the view was left. */
let kept: SimulationRun | undefined;

/** One simulation at a time. Leaving the view cancels it, and keeps what it had reached. */
export function useSimulation(): {
  run?: SimulationRun;
  start(settings: Settings): void;
  cancel(): void;
} {
  const [run, setRun] = useState(kept);
  const current = useRef<AbortController>(undefined);
  useEffect(() => {
    kept = run?.state === 'running' ? { ...run, state: 'cancelled' } : run;
  }, [run]);
  useEffect(() => () => current.current?.abort(), []);

  async function start(settings: Settings): Promise<void> {
    current.current?.abort();
    const { signal } = (current.current = new AbortController());
    const update = (change: (before: SimulationRun) => SimulationRun): void => {
      if (!signal.aborted) setRun((before) => before && change(before));
    };
    const idle = { frames: [], fraction: 0 };
    setRun({
      ...settings,
      state: 'running',
      warnings: [],
      failures: [],
      ensemble: idle,
      solver: idle,
    });
    try {
      for await (const event of eventsOf(settings.order, signal))
        update((before) => withEvent(before, event));
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      update((before) => withEvent(before, { kind: 'failed', message }));
    }
    update((before) => ({ ...before, state: 'over' }));
  }

  function cancel(): void {
    current.current?.abort();
    setRun((before) => before && { ...before, state: 'cancelled' });
  }

  return { run, start, cancel };
}
