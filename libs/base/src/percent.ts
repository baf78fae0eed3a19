/** A share as text, to so many significant digits: 0.01234 gives "1.2%". */
export function percent(share: number, digits = 2): string {
  return `${Number((100 * share).toPrecision(digits))}%`;
}
