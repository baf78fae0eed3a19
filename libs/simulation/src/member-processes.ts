// Members run in processes, not threads, since the engines' native state is not thread-safe.
import { tmpdir } from 'node:os';
import { packageFile, usableCores } from '@ektlab/base';
import type { Assistant, Course, Delivery, Order, Recruit } from '@ektlab/evolution';
import type { Grid, GridNodes } from '@ektlab/grids';
import { createLocalExecutor, type Executor } from '@ektlab/jobs';
import type { Ensemble, MemberFiles } from '@ektlab/surrogates';

export interface Assignment {
  readonly course: Course;
  readonly nodes: GridNodes;
  readonly members: readonly (readonly [number, MemberFiles])[];
}

export interface MemberProcesses {
  readonly recruit: Recruit;
  close(): Promise<void>;
}

/** An evolution that ends sooner would be over long before a process had started. */
const MILLISECONDS_ALONE = 150;

/** Starts one process, which joins once it has opened its members. One that cannot never joins. */
function hire(executor: Executor, input: Assignment, join: (assistant: Assistant) => void): void {
  let giveOrder: (order: Order) => void;
  let awaited: { order: Order; deliver(deliveries: Delivery[]): void } | undefined;

  function onMessage(deliveries: Delivery[] | undefined): Order | Promise<Order> {
    // After a crash the executor starts the job again, and the order still stands.
    if (!deliveries && awaited) return awaited.order;
    const next = new Promise<Order>((resolve) => (giveOrder = resolve));
    const served = awaited;
    awaited = undefined;
    if (deliveries) served?.deliver(deliveries);
    else join(assistant);
    return next;
  }

  const job = executor.run<never, Delivery[] | undefined>(
    { kind: 'assist', input },
    { outputFolder: tmpdir(), onMessage },
  );
  // The caller does the work itself then, and meets the same error if the fault is the member's.
  job.catch(() => {});
  const assistant: Assistant = {
    members: input.members.map(([member]) => member),
    fulfil: (order) =>
      new Promise((deliver, reject) => {
        awaited = { order, deliver };
        job.catch(reject);
        giveOrder(order);
      }),
  };
}

/** Shares an ensemble's members between this process and one more for each further worker. */
export function memberProcesses(
  { members }: Ensemble,
  grid: Grid,
  { workers = usableCores(), signal }: { workers?: number; signal?: AbortSignal },
): MemberProcesses {
  const shares = Math.min(workers, members.length);
  let executor: Executor | undefined;
  let timer: NodeJS.Timeout | undefined;

  function start(course: Course, join: (assistant: Assistant) => void): void {
    const worker = packageFile('dist/node/lib/members.worker.js');
    executor = createLocalExecutor({ worker, workers: shares - 1 });
    const edge = (share: number): number => Math.ceil((share * members.length) / shares);
    for (let share = 1; share < shares; share++) {
      const own = [...members.entries()].slice(edge(share), edge(share + 1));
      hire(executor, { course, nodes: grid.nodes, members: own }, join);
    }
  }

  async function close(): Promise<void> {
    clearTimeout(timer);
    signal?.removeEventListener('abort', close);
    await executor?.close();
  }

  return {
    recruit(course, join) {
      if (shares < 2) return;
      timer = setTimeout(start, MILLISECONDS_ALONE, course, join);
      signal?.addEventListener('abort', close);
    },
    close,
  };
}
