import { setTimeout as sleep } from 'node:timers/promises';
import { Delivery, type DeliveryOptions } from './delivery.js';
import { MlflowFault, SILENT } from './fault.js';

export interface SyncOptions extends DeliveryOptions {
  /** Whether the experiment is being run just now. */
  readonly alive: boolean;
  readonly onProgress?: (sent: number, total: number) => void;
}

/** How much MLflow has received, and how much is waiting. */
export interface SyncResult {
  /** The runs that were brought up to date, and those that are still waiting. */
  readonly sent: number;
  readonly waiting: number;
  /** Why any are waiting. */
  readonly fault?: string;
}

/** The pauses between attempts that deliver nothing. After the last, the server counts as down. */
const PAUSES_MS = [100, 500, 1500];

/** Sends all that a server lacks of an experiment. It leaves that to any process that is at it already. */
export async function syncToMlflow(options: SyncOptions): Promise<SyncResult> {
  const delivery = new Delivery(options, options.alive);
  try {
    if (!delivery.claim()) {
      options.onNotice(
        `Another process is sending "${options.experiment.name}" to ${options.server.address}, and will send the rest.`,
      );
      return { sent: 0, waiting: delivery.backlog() };
    }
    for (let fruitless = 0; ; fruitless++) {
      const before = delivery.delivered;
      try {
        await delivery.audit();
        const total = before + delivery.backlog();
        await delivery.send(() => options.onProgress?.(delivery.delivered, total));
        // A request that an earlier attempt gave up on may have made its run only now.
        if (delivery.delivered > 0) await delivery.audit();
        return { sent: delivery.delivered, waiting: delivery.backlog() };
      } catch (error) {
        if (!(error instanceof MlflowFault)) throw error;
        if (delivery.delivered > before) fruitless = 0;
        const hung = delivery.delivered === before && error.code === SILENT;
        if (error.kind !== 'passing' || hung || fruitless === PAUSES_MS.length) {
          return { sent: delivery.delivered, waiting: delivery.backlog(), fault: error.message };
        }
        await sleep(PAUSES_MS[fruitless]);
      }
    }
  } finally {
    delivery.close();
  }
}
