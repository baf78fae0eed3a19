// The manual's API reference, from the doc comments of what the package's entry points export.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { requestSchema } from '@ektlab/events';
import ts from 'typescript';
import { z } from 'zod';

interface Described {
  /** How it is called, or else its name. */
  readonly usage: string;
  readonly summary: string;
}

interface PublicExport extends Described {
  readonly kind: (typeof KINDS)[number];
  readonly options: readonly Described[];
}

const ENTRY_POINTS = 'apps/package/src';
const KINDS = ['Functions', 'Classes', 'Constants', 'Types'] as const;

/** A transport's options carry their descriptions as data, which its command's help shows too. */
function transportSummary(option: string): string {
  const { description, default: usual } = Object(z.toJSONSchema(requestSchema).properties)[option];
  return usual === undefined ? `${description}.` : `${description} (default: ${usual}).`;
}

function summaryOf(checker: ts.TypeChecker, symbol: ts.Symbol): string {
  return ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ');
}

/** A parameter that is taken apart has no name of its own, and so goes by that of its type. */
function parameterName(checker: ts.TypeChecker, parameter: ts.Symbol): string {
  const declaration = parameter.valueDeclaration;
  if (!declaration || !ts.isParameter(declaration)) return parameter.name;
  const type = /^(?:Pick<)?([A-Z])(\w*)/.exec(declaration.type?.getText() ?? '');
  const nameOfType = type ? type[1].toLowerCase() + type[2] : 'options';
  const name = ts.isIdentifier(declaration.name) ? parameter.name : nameOfType;
  return checker.isOptionalParameter(declaration) ? `${name}?` : name;
}

/** The fields of an object of options. Its type comes from a schema, and so from an object's literal. */
function fieldsOf(checker: ts.TypeChecker, parameter: ts.Symbol): ts.Symbol[] {
  if (!/^(options|listeners|request|settings)$/.test(parameter.name)) return [];
  const fields = checker.getTypeOfSymbol(parameter).getNonNullableType().getProperties();
  return fields
    .filter(({ declarations }) =>
      declarations?.some(({ parent }) => ts.isObjectLiteralExpression(parent)),
    )
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** The fields of a second object of options are named after it, as in `options.onFrame`. */
function optionsOf(checker: ts.TypeChecker, call: ts.Signature): Described[] {
  const objects = call.parameters.filter((parameter) => fieldsOf(checker, parameter).length > 0);
  return objects.flatMap((parameter, at) => {
    const fields = fieldsOf(checker, parameter);
    const isTransport = fields.some(({ name }) => name === 'polarStep');
    return fields.map((field) => {
      const name = at > 0 ? `${parameter.name}.${field.name}` : field.name;
      return {
        usage: field.flags & ts.SymbolFlags.Optional ? `${name}?` : name,
        summary: isTransport ? transportSummary(field.name) : summaryOf(checker, field),
      };
    });
  });
}

function describe(checker: ts.TypeChecker, exported: ts.Symbol): PublicExport {
  const symbol = checker.getAliasedSymbol(exported);
  const entry = { usage: exported.name, summary: summaryOf(checker, symbol), options: [] };
  if (symbol.flags & ts.SymbolFlags.Class) return { ...entry, kind: 'Classes' };
  if (!(symbol.flags & ts.SymbolFlags.Value)) return { ...entry, kind: 'Types' };
  const [call] = checker.getTypeOfSymbol(symbol).getCallSignatures();
  if (!call) return { ...entry, kind: 'Constants' };
  const names = call.parameters.map((parameter) => parameterName(checker, parameter));
  return {
    ...entry,
    kind: 'Functions',
    usage: `${exported.name}(${names.join(', ')})`,
    options: optionsOf(checker, call),
  };
}

/** What each `ektlab/NAME` exports, by NAME. It throws if one has no doc comment. */
export function publicExports(): Map<string, PublicExport[]> {
  const files = readdirSync(ENTRY_POINTS)
    .filter((file) => /^\w+\.ts$/.test(file))
    .map((file) => join(ENTRY_POINTS, file));
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const program = ts.createProgram(
    files,
    ts.convertCompilerOptionsFromJson(config.compilerOptions, '.').options,
  );
  const checker = program.getTypeChecker();
  const lists = files.map((file): [string, PublicExport[]] => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file} is no module.`);
    const list = checker.getExportsOfModule(module).map((each) => describe(checker, each));
    return [basename(file, '.ts'), list];
  });
  const bare = lists.flatMap(([, list]) => list.filter(({ summary }) => !summary));
  if (bare.length > 0) {
    throw new Error(
      `Give these exports a doc comment:\n${bare.map(({ usage }) => usage).join('\n')}`,
    );
  }
  return new Map(lists);
}

function itemOf({ usage, summary }: Described): string {
  return `- \`${usage}\`: ${summary}`;
}

/** Options with no comment share the last line. */
function linesOf(entry: PublicExport): string[] {
  const described = entry.options.filter(({ summary }) => summary).map(itemOf);
  const bare = entry.options.filter(({ summary }) => !summary).map(({ usage }) => `\`${usage}\``);
  const options = bare.length > 0 ? [...described, `- ${bare.join(', ')}`] : described;
  return [itemOf(entry), ...options.map((line) => `  ${line}`)];
}

function sectionOf(entryPoint: string, list: readonly PublicExport[]): string[] {
  const sorted = list.toSorted((a, b) => a.usage.localeCompare(b.usage, 'en'));
  const groups = KINDS.flatMap((kind) => {
    const lines = sorted.filter((each) => each.kind === kind).flatMap(linesOf);
    return lines.length > 0 ? [`### ${kind}`, lines.join('\n')] : [];
  });
  return [`## ektlab/${entryPoint}`, ...groups];
}

export function apiPage(exports: ReadonlyMap<string, readonly PublicExport[]>): string {
  return [
    '# API reference',
    'This page lists all that the package exports, with the options of each function. What ends ' +
      'in `?` may be left out. Your editor shows the fields of each type, from the declarations ' +
      'in `dist/types`. [The library](library.md) has examples. `npm run reference` writes this page.',
    ...[...exports].flatMap(([name, list]) => sectionOf(name, list)),
  ].join('\n\n');
}
