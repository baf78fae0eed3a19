// An assistant evolves some members of an ensemble in another process. It starts each from the
// beginning of the course, so the numbers do not depend on when it joins, or on whether it does.
import type { CollisionKernel } from '@ektlab/kernels';
import type { Violation } from './conservation.js';
import { beginCourse, type Advance, type Arrival, type Course } from './course.js';

/** Which members to take to the time with this index. */
export interface Order {
  readonly members: readonly number[];
  readonly index: number;
  readonly laws: readonly Arrival['laws'][];
}

/** One member's part of the answer to an order. Its grid is that of member 0. */
export interface Delivery {
  readonly f: Float64Array;
  readonly violations: readonly Violation[];
}

export interface Assistant {
  /** The members that it can evolve. Member 0 is never one of them. */
  readonly members: readonly number[];
  fulfil(order: Order): Promise<Delivery[]>;
}

/** Called as an evolution begins. It may call `join` at any time after that. */
export type Recruit = (course: Course, join: (assistant: Assistant) => void) => void;

/** The assistant's own side: it fulfils orders with these kernels, by their members' numbers. */
export function createAssistant(
  course: Course,
  kernels: ReadonlyMap<number, CollisionKernel>,
): Assistant {
  const advances: Advance[] = [];
  for (const [member, kernel] of kernels) advances[member] = beginCourse(course, kernel, member);
  return {
    members: [...kernels.keys()],
    async fulfil({ members, index, laws }) {
      const deliveries: Delivery[] = [];
      for (const member of members) {
        const { frame, violations } = await advances[member](index, laws);
        deliveries.push({ f: frame.f, violations });
      }
      return deliveries;
    },
  };
}

/**
 * Gives the function that takes all members to the time with an index, each in turn by its own
 * `advances`, but for those that an assistant has claimed first.
 */
export function createTeam(
  course: Course,
  advances: readonly Advance[],
  recruit?: Recruit,
): (index: number) => Promise<Omit<Arrival, 'laws'>[]> {
  const assistants = new Set<Assistant>();
  const laws: Arrival['laws'][] = [];
  /** Starts an assistant on the members that nobody has begun in this round. */
  let employ: ((assistant: Assistant) => void) | undefined;
  recruit?.(course, (assistant) => {
    assistants.add(assistant);
    employ?.(assistant);
  });

  return async (index) => {
    const open = new Set(advances.keys());
    const own: Arrival[] = [];
    const delivered: Delivery[] = [];
    const orders: Promise<unknown>[] = [];
    async function advance(member: number): Promise<Arrival> {
      open.delete(member);
      return (own[member] ??= await advances[member](index, laws));
    }

    if (course.expansion) laws.push((await advance(0)).laws);
    employ = (assistant) => {
      const members = assistant.members.filter((member) => open.delete(member));
      if (members.length === 0) return;
      orders.push(
        assistant.fulfil({ members, index, laws }).then(
          (deliveries) => members.forEach((member, at) => (delivered[member] = deliveries[at])),
          () => assistants.delete(assistant),
        ),
      );
    };
    assistants.forEach(employ);
    for (const member of open) await advance(member);
    await Promise.all(orders);

    const arrivals: Omit<Arrival, 'laws'>[] = [];
    for (const member of advances.keys()) {
      const { f, violations } = delivered[member] ?? {};
      // What an assistant failed at is done here, where the cause, if it recurs, is thrown as it is.
      arrivals.push(f ? { frame: { ...own[0].frame, f }, violations } : await advance(member));
    }
    return arrivals;
  };
}
