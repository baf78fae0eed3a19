// The manual's API reference, from the doc comments of what the package's entry points export.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';

interface PublicExport {
  readonly name: string;
  /** How it is called, or else its name. */
  readonly usage: string;
  readonly kind: (typeof KINDS)[number];
  readonly summary: string;
  /** Its source file, from the project's root. */
  readonly source: string;
}

const ENTRY_POINTS = 'apps/package/src';
const KINDS = ['Functions', 'Classes', 'Constants', 'Types'] as const;

function isDeprecated({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some((declaration) => ts.getJSDocDeprecatedTag(declaration));
}

/** A parameter that is taken apart has no name of its own. */
function parameterName(checker: ts.TypeChecker, parameter: ts.Symbol): string {
  const declaration = parameter.valueDeclaration;
  if (!declaration || !ts.isParameter(declaration)) return parameter.name;
  const name = ts.isIdentifier(declaration.name) ? parameter.name : 'options';
  if (declaration.dotDotDotToken) return `...${name}`;
  return checker.isOptionalParameter(declaration) ? `${name}?` : name;
}

function describe(checker: ts.TypeChecker, exported: ts.Symbol): PublicExport {
  const { name } = exported;
  const symbol =
    exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const summary = ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const [call] = checker.getTypeOfSymbol(symbol).getCallSignatures();
  const declaration = call?.declaration ?? symbol.declarations?.[0];
  const source = declaration?.getSourceFile().fileName.replace(/^.*\/((libs|apps)\/)/, '$1') ?? '';
  const entry = { name, usage: name, summary: summary.replace(/\s+/g, ' '), source };
  if (symbol.flags & ts.SymbolFlags.Class) return { ...entry, kind: 'Classes' };
  if (!(symbol.flags & ts.SymbolFlags.Value)) return { ...entry, kind: 'Types' };
  if (!call) return { ...entry, kind: 'Constants' };
  const parameters = call.parameters.map((parameter) => parameterName(checker, parameter));
  return { ...entry, kind: 'Functions', usage: `${name}(${parameters.join(', ')})` };
}

/** What each `ektlab/NAME` exports and does not deprecate, by NAME. It throws if one has no doc comment. */
export function publicExports(): Map<string, PublicExport[]> {
  const files = readdirSync(ENTRY_POINTS)
    .filter((file) => file.endsWith('.ts'))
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
    const current = checker.getExportsOfModule(module).filter((each) => !isDeprecated(each));
    return [basename(file, '.ts'), current.map((each) => describe(checker, each))];
  });
  const bare = lists.flatMap(([, list]) => list.filter(({ summary }) => !summary));
  if (bare.length > 0) {
    const names = bare.map(({ name, source }) => `${name} in ${source}`);
    throw new Error(`Give these exports a doc comment:\n${names.join('\n')}`);
  }
  return new Map(lists);
}

function sectionOf(entryPoint: string, list: readonly PublicExport[]): string[] {
  const sorted = list.toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
  const groups = KINDS.flatMap((kind) => {
    const lines = sorted
      .filter((each) => each.kind === kind)
      .map(({ usage, source, summary }) => `- [\`${usage}\`](../${source}): ${summary}`);
    return lines.length > 0 ? [`### ${kind}`, lines.join('\n')] : [];
  });
  return [`## ektlab/${entryPoint}`, ...groups];
}

export function apiPage(exports: ReadonlyMap<string, readonly PublicExport[]>): string {
  return [
    '# API reference',
    'Each name links to its source, which has its types and the meaning of each field; an editor shows ' +
      'the same. An installed package has them under `dist/types`, by the same paths. ' +
      '[Library](library.md) has examples. `npm run reference` writes this page.',
    ...[...exports].flatMap(([name, list]) => sectionOf(name, list)),
  ].join('\n\n');
}
