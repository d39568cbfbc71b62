// Writes the type declarations of the library's entry points, and of whatever those declarations import.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

/** `entries` are relative to `root`. Each file is read alone, which takes a moment where a whole check takes long. */
export function writeDeclarations(root: string, entries: readonly string[], outputFolder: string): void {
  rmSync(outputFolder, { recursive: true, force: true });
  const paths = new Set(entries.map((entry) => join(entry)));
  for (const path of paths) {
    const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(join(root, path), 'utf8'), {
      fileName: path,
    });
    for (const { messageText } of diagnostics) {
      throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
    }
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles) paths.add(join(dirname(path), fileName));
    const output = join(outputFolder, path.replace(/\.ts$/, '.d.ts'));
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, outputText.replaceAll(".ts';", ".js';"));
  }
}
