// Writes docs/test-suite.schema.json from the schema that the reader itself uses: npx tsx build/generate-test-schema.ts.
import { writeFileSync } from 'node:fs';
import * as z from 'zod';
import { suiteSchema } from '../core/testing/format/schema.ts';
import { assetPath } from '../core/workbench/installation.ts';

const schema = z.toJSONSchema(suiteSchema, { target: 'draft-7' });
writeFileSync(assetPath('docs', 'test-suite.schema.json'), `${JSON.stringify(schema, undefined, 2)}\n`);
