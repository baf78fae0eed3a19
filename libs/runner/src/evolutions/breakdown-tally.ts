export interface BreakdownTally {
  record(member: number, start: number): void;
  /** Whether the member broke down too often before this start. Later starts have no say. */
  isGivenUp(member: number, start: number): boolean;
}

/** Keeps count of the starts, by index, on which each member has broken down. */
export function createBreakdownTally(allowed = Infinity): BreakdownTally {
  const broken = new Map<number, number[]>();
  return {
    record: (member, start) => broken.set(member, [...(broken.get(member) ?? []), start]),
    isGivenUp: (member, start) =>
      (broken.get(member) ?? []).filter((earlier) => earlier < start).length > Math.max(allowed, 0),
  };
}
