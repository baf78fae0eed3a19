import { InputError } from '@ektlab/base';
import jsep from 'jsep';

const MOST_CHARACTERS = 10_000;
const MOST_DEPTH = 100;

/** A node of jsep's tree. Operands and operators carry their index in the formula. */
export type Syntax = { readonly index?: number } & (
  | { type: 'Literal'; value: unknown; raw: string }
  | { type: 'Identifier'; name: string }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'BinaryExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'CallExpression'; callee: Syntax; arguments: Syntax[] }
  | { type: 'ConditionalExpression'; test: Syntax; consequent: Syntax; alternate: Syntax }
);

/** An error that shows the formula around `index`, with a mark under it. */
export function formulaError(text: string, index: number, problem: string): InputError {
  const start = Math.max(0, index - 40);
  const excerpt = text.slice(start, index + 30).replace(/[\p{Cc}\p{Cf}]/gu, ' ');
  return new InputError(
    `Column ${index + 1} of the formula: ${problem}\n  ${excerpt}\n  ${' '.repeat(index - start)}^`,
  );
}

/** jsep's parser class, which its typings leave out. */
interface Parser {
  index: number;
  readonly expr: string;
  readonly char: string;
  parse(): Syntax;
  throwError(message: string): never;
  gobbleSpaces(): void;
  gobbleExpressions(closer?: number): Syntax[];
  gobbleExpression(): Syntax | false;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Syntax | false;
  gobbleIdentifier(): Syntax;
}
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => Parser };

const OPERATORS = new Set(['+', '-', '*', '/', '<', '<=', '>', '>=', '&&', '||']);
const OPERAND = 'a value is missing. Add a number, a variable or a function.';
const REMEDIES: readonly (readonly [jsepMessage: RegExp, problem: string])[] = [
  [/^Variable names cannot/, 'a name follows a number. Write * between them, as in 2*p.'],
  [/^Expected exponent/, 'this number has no exponent. Write 2e-3, or 2*exp(p) for a product.'],
  [/^Unexpected period/, 'this number is malformed. Write it like 1.5 or 2e-3.'],
  [/^(Unclosed|Expected \))/, 'a ( is not closed. Add the missing ).'],
  [/^Expected :/, 'a ? has no :. Write condition ? value : otherwise.'],
];

/**
 * JavaScript's grammar bent to that of mathematics. It is a subclass because jsep's own settings
 * are global, and would change the parser for every other package in the process.
 */
class FormulaParser extends Jsep {
  private depth = 0;

  constructor(private readonly typed: string) {
    super(toAscii(typed));
  }

  private fail(problem: string, index = this.index): never {
    throw formulaError(this.typed, index, problem);
  }

  private nested<T>(gobble: () => T): T {
    if (++this.depth > MOST_DEPTH) {
      this.fail(`it is nested more than ${MOST_DEPTH} deep. Simplify it, or give a table.`);
    }
    const result = gobble();
    this.depth--;
    return result;
  }

  override throwError(message: string): never {
    this.fail(REMEDIES.find(([pattern]) => pattern.test(message))?.[1] ?? OPERAND);
  }

  /** The whole formula, or what is in brackets, is one expression and never a list. */
  override gobbleExpressions(closer?: number): Syntax[] {
    const node = this.gobbleExpression() || this.fail(OPERAND);
    if (this.char === ',') this.fail('a comma is out of place. Write decimals with a point: 0.5.');
    if (this.char === ':') this.fail('a : has no ?. Write condition ? value : otherwise.');
    if (this.char === ')' && closer === undefined) this.fail('this ) closes nothing. Remove it.');
    return [node];
  }

  override gobbleExpression(): Syntax | false {
    const afterCondition = /[?:]/.test(this.expr.charAt(this.index - 1));
    const gobble = (): Syntax | false => super.gobbleExpression();
    const node = afterCondition ? this.nested(gobble) : gobble();
    if (node && !/^[),:]?$/.test(this.char)) {
      this.fail('an operator is missing. Write * for a product, as in 2*p.');
    }
    return node;
  }

  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (operator && !OPERATORS.has(operator)) {
      const known = ['^', ...OPERATORS].join(' ');
      this.fail(`"${operator}" is not an operator. Use ${known}.`, this.index - operator.length);
    }
    return operator;
  }

  /** A power is part of its token, so that -p^2 is -(p^2) and 2^3^2 is 2^(3^2). */
  override gobbleToken(): Syntax | false {
    return this.nested(() => {
      this.gobbleSpaces();
      const { index } = this;
      const token = super.gobbleToken();
      if (!token) return false;
      const left = { index, ...token };
      this.gobbleSpaces();
      const power = ['^', '**'].find((sign) => this.expr.startsWith(sign, this.index));
      if (!power) return left;
      this.index += power.length;
      const right = this.gobbleToken() || this.fail(OPERAND);
      return { type: 'BinaryExpression', operator: '^', left, right, index };
    });
  }

  override gobbleIdentifier(): Syntax {
    const { index } = this;
    return { ...super.gobbleIdentifier(), index };
  }
}

const FOREIGN: readonly (readonly [pattern: RegExp, remedy: string])[] = [
  [/[[\]{}]/, 'Use round brackets, as in exp(-p).'],
  [/[²³¹⁰-⁹]/, 'Write a power with ^, as in p^2.'],
  [/(?<![<>])=/, 'Give only the right-hand side, as in exp(-p), and compare with < or >.'],
  [/(?<!\|)\|(?!\|)/, 'Write abs(pz) for a modulus.'],
  [/(?<=[a-z_)]\s*)\.|\.(?=[a-df-z]|e[a-z])/i, 'Name a function alone, as in exp(-p).'],
  [/[^\w\sπφηθ.+\-*/^(),<>=&|?:]/, 'Use numbers, names, round brackets and + - * / ^.'],
];

/** Signs pasted from a paper, and Fortran's 1.0d-3. Each character keeps its column. */
function toAscii(text: string): string {
  return text
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/[×·⋅]/g, '*')
    .replace(/ϕ/g, 'φ')
    .replace(/(?<=\d\.?)d(?=[+-]?\d)/gi, 'e');
}

/** The tree of a formula. Names are not looked up yet. */
export function parseSyntax(typed: string): Syntax {
  if (typed.length > MOST_CHARACTERS) {
    throw new InputError(
      `The formula has ${typed.length} characters. Use at most ${MOST_CHARACTERS}, or give a table.`,
    );
  }
  const text = toAscii(typed);
  for (const [pattern, remedy] of FOREIGN) {
    const match = pattern.exec(text);
    if (!match) continue;
    throw formulaError(typed, match.index, `${JSON.stringify(match[0])} is not allowed. ${remedy}`);
  }
  return new FormulaParser(typed).parse();
}
