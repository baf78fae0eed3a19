// Writes the libraries' type declarations to `dist/types`, for programs that import the package.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import ts from 'typescript';

const OUT = 'dist/types';

const { compilerOptions } = ts.readConfigFile('tsconfig.json', ts.sys.readFile).config;
const libraries = readdirSync('libs');
const program = ts.createProgram(
  libraries.map((name) => `libs/${name}/src/index.ts`),
  {
    ...ts.convertCompilerOptionsFromJson(compilerOptions, '.').options,
    noEmit: false,
    incremental: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: 'libs',
    outDir: OUT,
  },
);

rmSync(OUT, { recursive: true, force: true });
const { diagnostics } = program.emit(undefined, (path, text) => {
  mkdirSync(dirname(path), { recursive: true });
  // In the package, the workspace `@ektlab/NAME` is the export `ektlab/NAME`.
  writeFileSync(path, text.replace(/(['"])@ektlab\//g, '$1ektlab/'));
});
if (diagnostics.length) {
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}
