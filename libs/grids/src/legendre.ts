/** P_l(x) or, for m > 0, √((l−m)!/(l+m)!) P_l^m(x) without the Condon-Shortley sign. */
export function legendre(l: number, x: number, m = 0): number {
  let current = 1;
  for (let k = 1; k <= m; k++) current *= Math.sqrt(((2 * k - 1) / (2 * k)) * (1 - x * x));
  let previous = 0;
  for (let k = m + 1; k <= l; k++) {
    const next = (2 * k - 1) * x * current - Math.sqrt((k - 1) ** 2 - m * m) * previous;
    [previous, current] = [current, next / Math.sqrt(k * k - m * m)];
  }
  return current;
}

/** The positive half of the Gauss-Legendre rule of 2 × `count` points. Its weights add up to 1. */
export function halfGaussLegendre(count: number): { node: number; weight: number }[] {
  const order = 2 * count;
  return Array.from({ length: count }, (_, index) => {
    let x = Math.sin((Math.PI * (index + 0.5)) / (order + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      const value = legendre(order, x);
      slope = (order * (x * value - legendre(order - 1, x))) / (x * x - 1);
      x -= value / slope;
    }
    return { node: x, weight: 2 / ((1 - x * x) * slope * slope) };
  });
}
