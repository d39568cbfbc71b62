// Turns schema sources into a file of each format.
import { stringify } from 'yaml';
import { fileName } from '../document/formats.ts';
import { toJsonSchema, toOpenApi } from './json-schema.ts';
import type { SchemaSource } from './model.ts';
import { toSql } from './sql.ts';
import { toTypeScript } from './typescript.ts';

export const SCHEMA_FORMATS = ['json-schema', 'openapi', 'typescript', 'sql'] as const;

export type SchemaFormat = (typeof SCHEMA_FORMATS)[number];

export interface SchemaFile {
  readonly name: string;
  readonly content: string;
}

/** Undefined when there is nothing to describe in that format: an IMS database has only SQL. */
export function schemaFile(
  name: string,
  sources: readonly SchemaSource[],
  format: SchemaFormat,
  syntax: 'yaml' | 'json' = 'yaml',
): SchemaFile | undefined {
  const kept = sources.filter(
    ({ records, databases }) => records.length + (format === 'sql' ? databases.length : 0) > 0,
  );
  if (kept.length === 0) return undefined;
  const base = fileName(name);
  switch (format) {
    case 'json-schema':
      return { name: `${base}.schema.json`, content: toJsonSchema(name, kept) };
    case 'openapi': {
      const api = toOpenApi(name, kept);
      const content =
        syntax === 'json'
          ? `${JSON.stringify(api, undefined, 2)}\n`
          : stringify(api, { aliasDuplicateObjects: false, lineWidth: 0, compat: 'yaml-1.1' });
      return { name: `${base}.openapi.${syntax}`, content };
    }
    case 'typescript':
      return { name: `${base}.ts`, content: toTypeScript(kept) };
    case 'sql':
      return { name: `${base}.sql`, content: toSql(kept) };
  }
}
