// Writes the entry points' type declarations to `dist/types`, for programs that import the package.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import ts from 'typescript';
import { ENTRY_POINTS } from './entry-points.js';
import { exitOnDiagnostics, readTsconfig } from './typescript.js';

const OUT = 'dist/types';

/** The workspaces are not installed with the package, so `@ektlab/NAME` becomes a relative path. */
function withRelativeImports(path, text) {
  return text.replace(/(['"])@ektlab\/([\w-]+)\1/g, (_, quote, name) => {
    const index = posix.relative(posix.dirname(path), `${OUT}/libs/${name}/src/index.js`);
    return `${quote}./${index}${quote}`;
  });
}

const program = ts.createProgram(
  [
    ...Object.values(ENTRY_POINTS),
    // TypeScript emits nothing for a file that it reached through node_modules alone.
    ...readdirSync('libs').map((name) => `libs/${name}/src/index.ts`),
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
