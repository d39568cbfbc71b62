// Loads the tree-sitter layer, once in each thread and only when it is needed.
import { readFileSync } from 'node:fs';
import type { Syntax } from '../../syntax/model.ts';
import { assetPath } from '../installation.ts';

let loading: Promise<Syntax> | undefined;

export function threadSyntax(): Promise<Syntax> {
  return (loading ??= import('../../syntax/syntax.ts').then(({ loadSyntax }) =>
    loadSyntax(readFileSync(assetPath('core', 'syntax', 'grammar', 'cobol.wasm.br'))),
  ));
}
