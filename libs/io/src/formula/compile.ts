import {
  canonicalName,
  CONSTANTS,
  FOLDING,
  FUNCTIONS,
  suggestName,
  type MathFunction,
} from './names.js';
import { Program, type Operation } from './program.js';
import { formulaError, parseSyntax, type Syntax } from './syntax.js';

type Node<Type> = Extract<Syntax, { type: Type }>;

const OPERATIONS: Readonly<Record<string, Operation>> = {
  '+': '+',
  '-': '-',
  '*': '*',
  '/': '/',
  '^': Math.pow,
  '<': (x, y) => Number(x < y),
  '<=': (x, y) => Number(x <= y),
  '>': (x, y) => Number(x > y),
  '>=': (x, y) => Number(x >= y),
  '&&': (x, y) => Number(x !== 0 && y !== 0),
  '||': (x, y) => Number(x !== 0 || y !== 0),
};
const choose: MathFunction = (test, yes, no) => (test ? yes : no);

function isComparison(node: Syntax): boolean {
  return node.type === 'BinaryExpression' && /^[<>]/.test(node.operator);
}

class Compiler {
  readonly program: Program;
  readonly variables = new Set<string>();

  /** `names` are the variables, in the order of their registers. */
  constructor(
    private readonly text: string,
    private readonly names: readonly string[],
  ) {
    this.program = new Program(names);
  }

  private fail(node: Syntax, problem: string): never {
    throw formulaError(this.text, node.index ?? 0, problem);
  }

  /** The register that holds the value of `node`. */
  value(node: Syntax): number {
    switch (node.type) {
      case 'Literal':
        if (typeof node.value !== 'number') return this.name(node, node.raw);
        if (node.value === Infinity) this.fail(node, `${node.raw} is too large. Stay below 1e308.`);
        return this.program.constant(node.value);
      case 'Identifier':
        return this.name(node, node.name);
      case 'UnaryExpression':
        return this.binary('*', this.program.constant(Number(`${node.operator}1`)), node.argument);
      case 'BinaryExpression':
        return this.chain(node);
      case 'CallExpression':
        return this.call(node);
      case 'ConditionalExpression': {
        const operands = [node.test, node.consequent, node.alternate];
        return this.program.apply('?', choose, this.values(operands));
      }
      default:
        return this.fail(node, 'this is not a value. Use a number, a variable or a function.');
    }
  }

  private values(nodes: readonly Syntax[]): number[] {
    return nodes.map((node) => this.value(node));
  }

  private name(node: Syntax, typed: string): number {
    const name = canonicalName(typed);
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return this.program.constant(constant);
    if (FUNCTIONS.has(name)) this.fail(node, `${typed} is a function. Write ${name}(…).`);
    const register = this.names.indexOf(name);
    if (register < 0) {
      const remedy = suggestName(name, [...this.names, ...CONSTANTS.keys()]);
      this.fail(node, `"${typed}" is not a variable. ${remedy} or a number.`);
    }
    this.variables.add(name);
    return register;
  }

  private binary(operator: string, left: number, rightNode: Syntax): number {
    const right = this.value(rightNode);
    const isSquare = operator === '^' && right === this.program.constant(2);
    return isSquare
      ? this.program.apply('*', '*', [left, left])
      : this.program.apply(operator, OPERATIONS[operator], [left, right]);
  }

  /** A long sum is a tree as deep as it has terms, so it is walked in a loop. */
  private chain(top: Node<'BinaryExpression'>): number {
    const links: Node<'BinaryExpression'>[] = [];
    let first: Syntax = top;
    for (; first.type === 'BinaryExpression'; first = first.left) {
      if (isComparison(first) && isComparison(first.left)) {
        this.fail(first.right, 'comparisons do not chain. Write (1<p)*(p<2) for 1<p<2.');
      }
      links.push(first);
    }
    return links.reduceRight(
      (left, link) => this.binary(link.operator, left, link.right),
      this.value(first),
    );
  }

  private call(node: Node<'CallExpression'>): number {
    const { callee } = node;
    const typed = callee.type === 'Identifier' ? callee.name : '';
    const name = canonicalName(typed);
    if (name === '' || CONSTANTS.has(name) || this.names.includes(name)) {
      const next = node.arguments[0] ?? node;
      this.fail(next.index ? next : node, 'a ( follows a value. Write * before it, as in p*(1+p).');
    }
    const apply =
      FUNCTIONS.get(name) ??
      this.fail(
        callee,
        `"${typed}" is not a function. ${suggestName(name, [...FUNCTIONS.keys()])}.`,
      );
    const count = node.arguments.length;
    if (FOLDING.has(name) ? count < 2 : count !== apply.length) {
      const wanted = `${apply.length}${FOLDING.has(name) ? ' or more' : ''}`;
      this.fail(
        callee,
        `${name} is given ${count} arguments. Give it ${wanted}; write 0.5, not 0,5.`,
      );
    }
    const operands = this.values(node.arguments);
    if (!FOLDING.has(name)) return this.program.apply(name, apply, operands);
    const pair: MathFunction = (x, y) => (apply as (x: number, y: number) => number)(x, y);
    return operands.reduce((x, y) => this.program.apply(name, pair, [x, y]));
  }
}

interface CompiledFormula {
  /** The variables that it names. */
  readonly variables: ReadonlySet<string>;
  /** Its first elements take the variables' values, in the order of `names`. */
  readonly values: Float64Array;
  evaluate(): number;
}

/** Reads a formula in the variables `names`, which are in lower case. No code is generated or run. */
export function compileFormula(text: string, names: readonly string[]): CompiledFormula {
  const compiler = new Compiler(text, names);
  const result = compiler.value(parseSyntax(text));
  return { variables: compiler.variables, ...compiler.program.link(result) };
}
