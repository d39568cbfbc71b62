// Writes diagnostics as SARIF 2.1.0, which code-scanning tools and editors read.
import { pathToFileURL } from 'node:url';
import { FINDING_RULES } from '../analysis/findings/index.ts';
import type { Diagnostic } from '../text/diagnostic.ts';
import type { Language, Localized } from '../text/localized.ts';
import { productVersion } from '../workbench/installation.ts';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

function physicalLocation({ file, line, column, endLine, endColumn }: Diagnostic): object {
  const uri = file.split('/').map(encodeURIComponent).join('/');
  const hasExtent = endLine > line || endColumn > column;
  return {
    artifactLocation: { uri, uriBaseId: 'SRCROOT' },
    region: { startLine: line, startColumn: column, ...(hasExtent && { endLine, endColumn }) },
  };
}

export function sarifLog(root: string, diagnostics: readonly Diagnostic[], language: Language): object {
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const titles: Readonly<Record<string, { readonly title: Localized } | undefined>> = FINDING_RULES;
  const rules = codes.map((id) => ({ id, shortDescription: { text: titles[id]?.title[language] ?? id } }));
  const run = {
    tool: { driver: { name: 'Himotoku', version: productVersion(), rules } },
    language: language === 'ja' ? 'ja-JP' : 'en-US',
    columnKind: 'utf16CodeUnits',
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(`${root}/`).href } },
    results: diagnostics.map((diagnostic) => ({
      ruleId: diagnostic.code,
      ruleIndex: codes.indexOf(diagnostic.code),
      level: LEVELS[diagnostic.severity],
      message: { text: diagnostic.message[language] },
      locations: [{ physicalLocation: physicalLocation(diagnostic) }],
    })),
  };
  return { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
}
