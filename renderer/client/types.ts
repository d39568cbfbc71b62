// The workbench API's types, under one short path.
export type * from '../../core/workbench/api/index.ts';
