/** A row-major array as a dataset whose dimension d is the array's axis `order[d]`. */
export function permuted(values: Float64Array, shape: readonly number[], order: readonly number[]) {
  const stored = order.map((axis) => shape[axis]);
  const data = new Float64Array(values.length);
  values.forEach((value, element) => {
    const index = shape.map((length, axis) => {
      const stride = shape.slice(axis + 1).reduce((size, later) => size * later, 1);
      return Math.floor(element / stride) % length;
    });
    data[order.reduce((offset, axis) => offset * shape[axis] + index[axis], 0)] = value;
  });
  return { data, shape: stored };
}
