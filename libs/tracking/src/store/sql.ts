// Queries, and the way between a record's fields and a table's columns.
import type Sqlite from 'better-sqlite3';

/** A statement or a part of one, with a value for each `?` of its text. */
export class Query {
  constructor(
    readonly text: string,
    readonly values: readonly unknown[] = [],
  ) {}
}

/** Runs a statement, and gives its rows if it has any. */
export type Run = <Row>(query: Query) => Row[];

/** A query that is put into this one becomes part of its text. Anything else is bound as a value. */
export function sql(pieces: TemplateStringsArray, ...insertions: unknown[]): Query {
  let text = pieces[0];
  const values: unknown[] = [];
  insertions.forEach((each, at) => {
    const part = each instanceof Query ? each : new Query('?', [each]);
    text += part.text + pieces[at + 1];
    values.push(...part.values);
  });
  return new Query(text, values);
}

/** A value for a column of JSON. */
export function json(value: unknown): string {
  return JSON.stringify(value ?? null);
}

/** The right side of an `IN`. The text does not grow with the list, so one statement serves all. */
export function listOf(values: readonly unknown[]): Query {
  return sql`(SELECT value FROM json_each(${json(values)}))`;
}

/** A column with one of these names holds JSON, in whichever table, and is parsed as it is read. */
const JSON_COLUMNS =
  /^(attributes|config|definition|distributions|files|objectives|params|result|values?|verdict)$/;

/** Runs queries on this connection, and prepares each text once. */
export function runnerOn(database: Sqlite.Database): Run {
  const statements = new Map<string, Sqlite.Statement>();
  return <Row>({ text, values }: Query) => {
    const statement = statements.get(text) ?? database.prepare(text);
    statements.set(text, statement);
    if (!statement.reader) {
      statement.run(values);
      return [];
    }
    const rows = statement.all(values) as Record<string, string>[];
    for (const name of Object.keys(rows[0] ?? {}).filter((key) => JSON_COLUMNS.test(key))) {
      for (const row of rows) row[name] = JSON.parse(row[name]);
    }
    return rows as Row[];
  };
}
