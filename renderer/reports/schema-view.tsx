// The schema of a copybook, a program's parameters or an IMS database, in each format.
import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { SchemaFormat, SchemaSubject } from '../../core/workbench/api/reports.ts';
import { Button, CodeView, download, Loaded, Pane, Segmented, Spacer, t, Toolbar, useQuery } from '../kit/index.ts';

const NAMES: Readonly<Record<SchemaFormat, string>> = {
  'json-schema': 'JSON Schema',
  openapi: 'OpenAPI',
  typescript: 'TypeScript',
  sql: 'SQL DDL',
};

export function SchemaView(subject: SchemaSubject): ReactNode {
  const formats = subject.kind === 'dbd' ? (['sql'] as const) : (Object.keys(NAMES) as SchemaFormat[]);
  const [format, setFormat] = useState(formats[0]);
  const query = useQuery('reports.schema', { subject, format });
  const file = query.data;
  return (
    <Pane>
      <Toolbar>
        <Segmented
          label={{ en: 'Format', ja: '形式' }}
          value={format}
          onChange={setFormat}
          options={formats.map((value) => ({ value, label: NAMES[value] }))}
        />
        <Spacer />
        <Button
          icon={Download}
          variant="primary"
          disabled={!file}
          onClick={() => file && download(file.name, file.content)}
        >
          {t({ en: 'Save', ja: '保存' })}
        </Button>
      </Toolbar>
      <Loaded query={query}>
        {({ name, content }) => (
          <CodeView
            label={name}
            text={content}
            syntax={format === 'sql' ? 'sql' : format === 'openapi' ? 'yaml' : 'plain'}
          />
        )}
      </Loaded>
    </Pane>
  );
}
