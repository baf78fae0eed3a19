// Indices are upper ones. t stands for τ, and z for τ times an η index, so that `zz` is τ²T^ηη.

/** The components that a plasma which is even in p_z can have. */
export const EVEN_COMPONENTS = ['tt', 'tx', 'ty', 'xx', 'xy', 'yy', 'zz'] as const;
export const TENSOR_COMPONENTS = [...EVEN_COMPONENTS, 'tz', 'xz', 'yz'] as const;
type EvenComponent = (typeof EVEN_COMPONENTS)[number];
export type TensorComponent = (typeof TENSOR_COMPONENTS)[number];

/** A symmetric tensor, in GeV/fm³. */
export type Tensor = Record<TensorComponent, number>;

/** A tensor in each cell of a lattice. Where the plasma is even in p_z, the odd parts are left out. */
export type TensorField = Readonly<
  Record<EvenComponent, Float64Array> & Partial<Record<TensorComponent, Float64Array>>
>;

export function createTensorField(
  cells: number,
  components: readonly TensorComponent[] = EVEN_COMPONENTS,
): TensorField {
  const entries = components.map((name) => [name, new Float64Array(cells)]);
  return Object.fromEntries(entries) as TensorField;
}

/** The components that a field holds, in the order of `TENSOR_COMPONENTS`. */
export function componentsOf(field: TensorField): [TensorComponent, Float64Array][] {
  return TENSOR_COMPONENTS.flatMap((name) => (field[name] ? [[name, field[name]]] : []));
}

/** One component, as zeros if it is left out. */
export function componentOf(field: TensorField, name: TensorComponent): Float64Array {
  return field[name] ?? new Float64Array(field.tt.length);
}

export function mapTensor(
  field: TensorField,
  change: (values: Float64Array, name: TensorComponent) => Float64Array,
): TensorField {
  const entries = componentsOf(field).map(([name, values]) => [name, change(values, name)]);
  return Object.fromEntries(entries) as TensorField;
}

export function tensorAt(field: TensorField, cell: number): Tensor {
  return {
    tt: field.tt[cell],
    tx: field.tx[cell],
    ty: field.ty[cell],
    xx: field.xx[cell],
    xy: field.xy[cell],
    yy: field.yy[cell],
    zz: field.zz[cell],
    tz: field.tz?.[cell] ?? 0,
    xz: field.xz?.[cell] ?? 0,
    yz: field.yz?.[cell] ?? 0,
  };
}

export function setTensorAt(field: TensorField, cell: number, tensor: Partial<Tensor>): void {
  for (const [name, values] of componentsOf(field)) values[cell] = tensor[name] ?? 0;
}
