/** Passes a call on only after so long a pause, and so none of work that is soon over. */
export function seldom<Values extends unknown[]>(
  milliseconds: number,
  tell?: (...values: Values) => void,
): (...values: Values) => void {
  let toldAt = performance.now();
  return (...values) => {
    if (performance.now() - toldAt < milliseconds) return;
    toldAt = performance.now();
    tell?.(...values);
  };
}
