import { InputError } from '@ektlab/base';
import { canonicalName, CONSTANTS, FOLDING, FUNCTIONS, suggestName } from './names.js';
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
  '?': (test, yes, no) => (test ? yes : no),
};

interface CompiledFormula {
  /** The variables that it names. */
  readonly variables: ReadonlySet<string>;
  /** Its first elements take the variables' values, in the order of `names`. */
  readonly values: Float64Array;
  evaluate(): number;
}

function isComparison(node: Syntax): boolean {
  return node.type === 'BinaryExpression' && /^[<>]/.test(node.operator);
}

/** Reads a formula in the variables `names`, which are in lower case. No code is generated or run. */
export function compileFormula(text: string, names: readonly string[]): CompiledFormula {
  if (text.trim() === '') {
    throw new InputError(`A formula is empty. Give one such as exp(-${names[0]}^2).`);
  }
  const program = new Program(names);
  const variables = new Set<string>();

  function fail(node: Syntax, problem: string): never {
    throw formulaError(text, node.index ?? 0, problem);
  }

  function operate(operator: string, ...operands: number[]): number {
    const isSquare = operator === '^' && operands[1] === program.register(2);
    if (isSquare) return operate('*', operands[0], operands[0]);
    return program.apply(operator, OPERATIONS[operator], operands);
  }

  /** The register that holds the value of `node`. */
  function value(node: Syntax): number {
    switch (node.type) {
      case 'Literal':
        if (typeof node.value !== 'number') return named(node, node.raw);
        if (node.value === Infinity) fail(node, `${node.raw} is too large. Stay below 1e308.`);
        return program.register(node.value);
      case 'Identifier':
        return named(node, node.name);
      case 'UnaryExpression':
        return operate('*', program.register(Number(`${node.operator}1`)), value(node.argument));
      case 'BinaryExpression':
        return chain(node);
      case 'CallExpression':
        return call(node);
      case 'ConditionalExpression':
        return operate('?', ...[node.test, node.consequent, node.alternate].map(value));
      default:
        return fail(node, 'this is not a value. Use a number, a variable or a function.');
    }
  }

  function named(node: Syntax, typed: string): number {
    const name = canonicalName(typed);
    if (FUNCTIONS.has(name)) fail(node, `${typed} is a function. Write ${name}(…).`);
    if (names.includes(name)) variables.add(name);
    else if (!CONSTANTS.has(name)) {
      const remedy = suggestName(name, [...names, ...CONSTANTS.keys()]);
      fail(node, `"${typed}" is not a variable. ${remedy} or a number.`);
    }
    return program.register(CONSTANTS.get(name) ?? name);
  }

  /** A long sum is a tree as deep as it has terms, so it is walked in a loop. */
  function chain(top: Syntax): number {
    const links: Node<'BinaryExpression'>[] = [];
    let first = top;
    for (; first.type === 'BinaryExpression'; first = first.left) {
      if (isComparison(first) && isComparison(first.left)) {
        fail(first.right, 'comparisons do not chain. Write (1<p)*(p<2) for 1<p<2.');
      }
      links.unshift(first);
    }
    return links.reduce(
      (sum, link) => operate(link.operator, sum, value(link.right)),
      value(first),
    );
  }

  function call(node: Node<'CallExpression'>): number {
    const { callee, arguments: given } = node;
    const typed = callee.type === 'Identifier' ? callee.name : '';
    const name = canonicalName(typed);
    if (name === '' || CONSTANTS.has(name) || names.includes(name)) {
      fail(
        given[0]?.index ? given[0] : node,
        'a ( follows a value. Write * before it, as in p*(1+p).',
      );
    }
    const apply = FUNCTIONS.get(name);
    if (!apply)
      fail(callee, `"${typed}" is not a function. ${suggestName(name, [...FUNCTIONS.keys()])}.`);
    if (FOLDING.has(name) ? given.length < 2 : given.length !== apply.length) {
      const remedy = `Give it ${apply.length}${FOLDING.has(name) ? ' or more' : ''}; write 0.5, not 0,5`;
      fail(callee, `${name} is given ${given.length} arguments. ${remedy}.`);
    }
    if (!FOLDING.has(name)) return program.apply(name, apply, given.map(value));
    const pair: Operation = (x, y) => (apply as (x: number, y: number) => number)(x, y);
    return given.map(value).reduce((x, y) => program.apply(name, pair, [x, y]));
  }

  return { variables, ...program.link(value(parseSyntax(text))) };
}
