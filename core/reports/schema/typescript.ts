// Writes records as TypeScript types, which describe the same JSON as the JSON Schema does.
import { uniqueNamer } from '../labels.ts';
import { describeField, identifier, isExactInteger, oneLine, type Field, type SchemaSource } from './model.ts';

function comment(field: Field, indent: string): string {
  return `${indent}/** ${describeField(field).replaceAll('*/', '*\\/')} */\n`;
}

function typeOf({ type, occurs }: Field, indent: string): string {
  const many = occurs ? '[]' : '';
  if (type.kind !== 'group') {
    const isNumber = type.kind === 'float' || (type.kind === 'decimal' && isExactInteger(type));
    return (isNumber ? 'number' : 'string') + many;
  }
  const inner = `${indent}  `;
  const properties = type.fields.map((field) => {
    const key = JSON.stringify(field.name) + (field.alternatives.length > 0 ? '?' : '');
    return `${comment(field, inner)}${inner}${key}: ${typeOf(field, inner)};\n`;
  });
  return `{\n${properties.join('')}${indent}}${many}`;
}

/** `CUSTOMER-RECORD` becomes `CustomerRecord`, and a capital can start no keyword. */
function typeName(name: string): string {
  const words = identifier(name).split('_');
  const joined = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase()).join('');
  return /^\p{L}/u.test(joined) ? joined : `_${joined}`;
}

export function toTypeScript(sources: readonly SchemaSource[]): string {
  const unique = uniqueNamer();
  const parts = sources.flatMap(({ file, records }) => [
    `// ${oneLine(file)}\n`,
    ...records.map(
      (record) => `${comment(record, '')}export type ${unique(typeName(record.name))} = ${typeOf(record, '')};\n`,
    ),
  ]);
  return parts.join('\n');
}
