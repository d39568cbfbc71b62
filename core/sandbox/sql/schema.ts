// Db2 tables as SQLite tables, with their Db2 descriptions kept beside them.
import type { SqlColumn, SqlConstraint } from '../../mainframe/sql/model.ts';
import { InputError } from '../../text/diagnostic.ts';
import { CATALOG_FORMAT } from '../catalog/format.ts';
import type { SqlConnection } from './database.ts';
import { quoteName } from './expressions.ts';

export interface StoredTable {
  readonly name: string;
  readonly columns: readonly SqlColumn[];
  readonly constraints: readonly SqlConstraint[];
  /** Made from the project's DDL without being asked, so a job's own CREATE TABLE may replace it. */
  readonly implicit: boolean;
  /** The last value of its identity column. */
  readonly identity?: number;
}

type Key = readonly string[] | undefined;

const KEPT_ROWS = '`himotoku.rows`';
const DESCRIPTIONS = '`himotoku.tables`';

function nameList(names: readonly string[]): string {
  return `(${names.map(quoteName).join(', ')})`;
}

export function primaryKeyOf(constraints: readonly SqlConstraint[], table: string): Key {
  return constraints.find((constraint) => constraint.kind === 'primary' && constraint.table === table)?.columns;
}

export class Schema {
  private readonly connection: SqlConnection;

  constructor(connection: SqlConnection) {
    this.connection = connection;
    const { user_version: version } = connection.prepare('PRAGMA user_version').get() as { user_version: number };
    if (version > CATALOG_FORMAT) {
      throw new InputError('newer-format', {
        en: "The catalog's tables were written by a newer Himotoku. Update Himotoku to use them.",
        ja: 'カタログの表は新しい Himotoku で作成されています。Himotoku を更新してください。',
      });
    }
    this.enforceForeignKeys(true);
    if (version === CATALOG_FORMAT) return;
    connection.exec(`CREATE TABLE IF NOT EXISTS ${DESCRIPTIONS} (name TEXT PRIMARY KEY, description TEXT)`);
    connection.exec(`PRAGMA user_version = ${CATALOG_FORMAT}`);
  }

  find(name: string): StoredTable | undefined {
    return this.select('WHERE name = ?', name).at(0);
  }

  list(): StoredTable[] {
    return this.select('ORDER BY name');
  }

  describe(table: StoredTable): void {
    this.connection.prepare(`REPLACE INTO ${DESCRIPTIONS} VALUES (?, ?)`).run(table.name, JSON.stringify(table));
  }

  /** A foreign key is enforced only where it leads to its parent's primary key, which `keyOf` gives. */
  create(table: StoredTable, keyOf = (parent: string): Key => this.keyOf(parent)): void {
    const { name, columns } = table;
    const known = (column: string): boolean => columns.some((candidate) => candidate.name === column);
    const constraints = table.constraints.filter(
      (each) => each.table === name && each.columns.length > 0 && each.columns.every(known),
    );
    const parts = columns.map(
      (column) => `${quoteName(column.name)} TEXT COLLATE RTRIM${column.nullable ? '' : ' NOT NULL'}`,
    );
    for (const { columns: key, parent } of constraints) {
      if (!parent) {
        parts.push(`UNIQUE ${nameList(key)}`);
        continue;
      }
      const parentKey = parent.table === name ? primaryKeyOf(constraints, name) : keyOf(parent.table);
      if (parentKey?.length !== key.length || parent.columns.some((column, at) => column !== parentKey[at])) continue;
      const action = { CASCADE: 'CASCADE', SET: 'SET NULL' }[parent.onDelete ?? ''] ?? 'NO ACTION';
      parts.push(
        `FOREIGN KEY ${nameList(key)} REFERENCES ${quoteName(parent.table)} ${nameList(parentKey)} ON DELETE ${action}`,
      );
    }
    this.connection.exec(`CREATE TABLE ${quoteName(name)} (${parts.join(', ')})`);
    this.describe({ name, columns, constraints, implicit: table.implicit, identity: table.identity });
  }

  /** SQLite cannot add a constraint, so the table is made again with its rows. */
  constrain(table: StoredTable, added: readonly SqlConstraint[]): void {
    const name = quoteName(table.name);
    this.connection.exec(`CREATE TABLE ${KEPT_ROWS} AS SELECT * FROM ${name}; DROP TABLE ${name}`);
    this.create({ ...table, constraints: [...table.constraints, ...added] });
    this.connection.exec(`INSERT INTO ${name} SELECT * FROM ${KEPT_ROWS}; DROP TABLE ${KEPT_ROWS}`);
  }

  drop(name: string): void {
    this.connection.exec(`DROP TABLE ${quoteName(name)}`);
    this.connection.prepare(`DELETE FROM ${DESCRIPTIONS} WHERE name = ?`).run(name);
    for (const child of this.list()) {
      const constraints = child.constraints.filter((constraint) => constraint.parent?.table !== name);
      if (constraints.length < child.constraints.length) this.constrain({ ...child, constraints }, []);
    }
  }

  /** Off while tables are dropped, or SQLite would treat their rows as deleted. Only outside a transaction. */
  enforceForeignKeys(enforced: boolean): void {
    this.connection.exec(`PRAGMA foreign_keys = ${enforced ? 'ON' : 'OFF'}`);
  }

  private keyOf(table: string): Key {
    return primaryKeyOf(this.find(table)?.constraints ?? [], table);
  }

  private select(clause: string, ...parameters: string[]): StoredTable[] {
    const rows = this.connection.prepare(`SELECT description FROM ${DESCRIPTIONS} ${clause}`).all(...parameters);
    return (rows as { description: string }[]).map((row) => JSON.parse(row.description) as StoredTable);
  }
}
