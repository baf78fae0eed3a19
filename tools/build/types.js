// Writes the entry points' type declarations to `dist/types`, for programs that import the package.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import ts from 'typescript';
import { ENTRY_POINTS } from './entry-points.js';
import { exitOnDiagnostics, readTsconfig } from './typescript.js';

const OUT = 'dist/types';

/** The source file behind each `@ektlab/NAME` and `@ektlab/NAME/PART` of the libraries. */
const SOURCES = new Map(
  readdirSync('libs').flatMap((name) => {
    const { exports } = JSON.parse(readFileSync(`libs/${name}/package.json`, 'utf8'));
    return Object.entries(typeof exports === 'string' ? { '.': exports } : exports)
      .filter(([part]) => part !== './testing')
      .map(([part, file]) => [posix.join('@ektlab', name, part), posix.join('libs', name, file)]);
  }),
);

/** The workspaces are not installed with the package, so their names become relative paths. */
function withRelativeImports(path, text) {
  return text.replace(/(['"])(@ektlab\/[\w/-]+)\1/g, (_, quote, name) => {
    const file = `${OUT}/${SOURCES.get(name).replace(/\.ts$/, '.js')}`;
    return `${quote}./${posix.relative(posix.dirname(path), file)}${quote}`;
  });
}

const program = ts.createProgram(
  [
    ...Object.values(ENTRY_POINTS),
    // TypeScript emits nothing for a file that it reached through node_modules alone.
    ...SOURCES.values(),
  ],
  {
    ...readTsconfig().options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: '.',
    outDir: OUT,
  },
);

const checker = program.getTypeChecker();

/** Options get their types from a schema, and TypeScript leaves out the comments on its fields. */
function restoreFieldComments(file) {
  const statements = file.statements.filter(ts.isVariableStatement);
  for (const variable of statements.flatMap((each) => each.declarationList.declarations)) {
    const members = variable.type?.typeArguments?.[0].members;
    const shape = members && checker.getTypeAtLocation(variable.name).getProperty('shape');
    for (const member of shape ? members : []) {
      const field = checker.getTypeOfSymbol(shape).getProperty(member.name?.text ?? '');
      const text = ts.displayPartsToString(field?.getDocumentationComment(checker));
      if (!text) continue;
      const kind = ts.SyntaxKind.MultiLineCommentTrivia;
      ts.addSyntheticLeadingComment(member, kind, `* ${text.replace(/\s+/g, ' ')} `, true);
    }
  }
  return file;
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, withRelativeImports(path, text));
}

rmSync(OUT, { recursive: true, force: true });
const transformers = { afterDeclarations: [() => restoreFieldComments] };
const { diagnostics } = program.emit(undefined, write, undefined, true, transformers);
exitOnDiagnostics(diagnostics);
