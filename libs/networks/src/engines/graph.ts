/** A float32 tensor of the graph, whose shape is known but whose numbers are not. */
export interface Value {
  readonly name: string;
  readonly shape: number[];
}

export interface Constant extends Value {
  readonly values: Float32Array;
}

/** Shapes, axes and the like, which ONNX takes as an int64 input. */
export interface Integers {
  readonly integers: readonly number[];
}

export type Attributes = Readonly<Record<string, number | readonly number[]>>;

/** One ONNX operator. Every attribute that is used is an integer, or a list of them. */
export interface GraphNode {
  readonly op: string;
  readonly inputs: readonly (Value | Integers)[];
  readonly attributes: Attributes;
  readonly output: Value;
}

/** The operators of one call of a program, in the order in which they ran. */
export class Graph {
  readonly nodes: GraphNode[] = [];
  readonly constants: Constant[] = [];
  readonly outputs: Value[] = [];

  add(
    op: string,
    inputs: GraphNode['inputs'],
    shape: number[],
    attributes: Attributes = {},
  ): Value {
    const output = { name: `${op}_${this.nodes.length}`, shape };
    this.nodes.push({ op, inputs, attributes, output });
    return output;
  }

  constant(values: Float32Array, shape: number[]): Value {
    const constant = { name: `constant_${this.constants.length}`, shape, values };
    this.constants.push(constant);
    return constant;
  }

  scalar(value: number): Value {
    return this.constant(Float32Array.of(value), []);
  }

  output(name: string, value: Value): void {
    const output = { name, shape: value.shape };
    this.nodes.push({ op: 'Identity', inputs: [value], attributes: {}, output });
    this.outputs.push(output);
  }

  /** The names of the values on which an output depends. */
  liveNames(): Set<string> {
    const live = new Set(this.outputs.map(({ name }) => name));
    for (const { inputs, output } of this.nodes.toReversed()) {
      if (!live.has(output.name)) continue;
      for (const input of inputs) if ('name' in input) live.add(input.name);
    }
    return live;
  }
}
