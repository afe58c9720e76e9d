import { NgtscProgram, readConfiguration } from '@angular/compiler-cli';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { type SampleFile, writeSamples } from './write-samples';

/** Compiles the samples of Markdown pages, given by name, and returns an account of each error. */
export function checkSamples(pages: Record<string, string>): string[] {
  mkdirSync('tmp', { recursive: true });
  const folder = mkdtempSync(resolve('tmp/samples-'));
  try {
    const files = Object.entries(pages).flatMap(([page, markdown]) =>
      writeSamples(page, markdown, join(folder, page)),
    );
    return compile(files.map(({ path }) => path)).map((error) => describe(error, files));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function compile(paths: string[]): ts.Diagnostic[] {
  const { options } = readConfiguration('tsconfig.base.json', { noEmit: true });
  const roots = paths.filter((path) => path.endsWith('.ts'));
  const program = new NgtscProgram(roots, options, ts.createCompilerHost(options, true));
  const structural = program.getNgStructuralDiagnostics();
  return [
    ...structural,
    ...roots.flatMap((path) => {
      const source = program.getTsProgram().getSourceFile(path);
      return [
        ...program.getTsSyntacticDiagnostics(source),
        ...program.getTsSemanticDiagnostics(source),
      ];
    }),
    ...program.getNgSemanticDiagnostics(),
  ];
}

function describe({ file, start = 0, messageText }: ts.Diagnostic, files: SampleFile[]): string {
  const sample = files.find(({ path }) => path === resolve(file?.fileName ?? ''));
  const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
  const place = sample?.line ? `${sample.page}:${sample.line + line}` : `${file?.fileName}:${line}`;
  return `${place}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
}
