import type { LabelledColumn, Repo } from "./estate.ts";
import { type Random, times } from "./random.ts";
import { PLAIN_COLUMNS } from "./vocabulary.ts";

/** A statement with ? for each value, and what running it touches. */
export interface Template {
  text: string;
  statementType: string;
  activityTypes: string[];
  medianRecords: number;
  /** Its values are sent apart, and logged as $1, $2 and so on. */
  isBound?: boolean;
  access?: Access;
  filterColumn?: string;
  datasets?: string[];
  fields: { name: string; labelled: LabelledColumn }[];
  /** Further fields of `request`. */
  details?: object;
}

type Access = "read" | "update" | "create" | "delete";
type Wording = [statementType: string, text: string];

/** People write ad hoc statements, which read more and scan more than those of services. */
export function makeTemplate(random: Random, repo: Repo, isAdHoc: boolean): Template {
  const roll = random.fraction();
  if (repo.type !== "mongodb" && repo.type !== "s3") {
    if (isAdHoc && roll < 0.01) return administration(random, repo);
    if (roll > 0.96) return transactionControl(random);
  }
  return dataAccess(random, repo, isAdHoc);
}

function administration(random: Random, repo: Repo): Template {
  const table = random.skewed(repo.datasets).name;
  const [statementType, text] = random.pick<Wording>([
    ["GRANT", `GRANT SELECT ON ${table} TO analyst`],
    ["ALTER TABLE", `ALTER TABLE ${table} ADD COLUMN note text`],
    ["DROP TABLE", `DROP TABLE ${table}_old`],
    ["CREATE USER", "CREATE USER temp_reader"],
    ["CREATE VIEW", `CREATE VIEW ${table}_all AS SELECT id FROM ${table}`],
    ["CREATE DATABASE", "CREATE DATABASE scratch"],
    ["DROP FUNCTION", `DROP FUNCTION ${repo.area}.audit_trigger`],
  ]);
  return { statementType, text, activityTypes: ["query", "privileged"], medianRecords: 0, fields: [] };
}

function transactionControl(random: Random): Template {
  const text = random.pick(["BEGIN", "COMMIT"]);
  return { statementType: `${text} TRANSACTION`, text, activityTypes: ["query"], medianRecords: 0, fields: [] };
}

function dataAccess(random: Random, repo: Repo, isAdHoc: boolean): Template {
  const isRead = random.chance(isAdHoc ? 0.95 : 0.72);
  const access = isRead ? "read" : random.pick<Access>(["update", "update", "create", "delete"]);
  const touched = [...new Set(times(isRead ? random.pick([1, 1, 1, 2, 2, 3]) : 1, () => random.skewed(repo.datasets)))];
  const readsAll = isRead && random.chance(isAdHoc ? 0.3 : 0.05);
  const fields = touched.flatMap((dataset) =>
    dataset.labelled
      .filter(() => readsAll || random.chance(0.4))
      .map((labelled) => ({ name: `${dataset.name}.${labelled.column}`, labelled })),
  );
  const columns = [...PLAIN_COLUMNS.filter(() => random.chance(0.3)), ...fields.map((field) => field.labelled.column)];
  const isScan = isRead && random.chance(isAdHoc ? 0.25 : 0.02);
  const filterColumn = isScan ? undefined : random.pick(PLAIN_COLUMNS);
  const datasets = touched.map((dataset) => dataset.name);

  const parts = { access, datasets, filterColumn, columns: readsAll ? "*" : columns.join(", ") || "id" };
  const [statementType, text] =
    repo.type === "mongodb" ? mongo(parts) : repo.type === "s3" ? s3(parts) : sql(parts, random);
  return {
    text,
    statementType,
    activityTypes: ["query", ...(isRead ? [] : ["dml"]), ...(isScan ? ["fullTableScan"] : [])],
    medianRecords: isScan ? 4000 : isRead ? random.logNormal(4, 1.5) : 1,
    isBound: !isAdHoc && repo.type === "postgresql" && random.chance(0.6),
    access,
    filterColumn,
    datasets,
    fields,
  };
}

interface Parts {
  access: Access;
  datasets: string[];
  columns: string;
  filterColumn: string | undefined;
}

function sql({ access, datasets, columns, filterColumn }: Parts, random: Random): Wording {
  const [table, ...joined] = datasets;
  const where = filterColumn ? ` WHERE ${filterColumn} = ?` : "";
  switch (access) {
    case "read":
      return [
        "SELECT",
        `SELECT ${columns} FROM ${table}${joined.map((name) => ` JOIN ${name} USING (id)`).join("")}${where}`,
      ];
    case "update":
      return ["UPDATE", `UPDATE ${table} SET ${random.pick(PLAIN_COLUMNS)} = ?${where}`];
    case "create":
      return ["INSERT", `INSERT INTO ${table} (${filterColumn}, status) VALUES (?, ?)`];
    case "delete":
      return ["DELETE", `DELETE FROM ${table}${where}`];
  }
}

function mongo({ access, datasets, filterColumn }: Parts): Wording {
  const command = { read: "find", update: "update", create: "insert", delete: "delete" }[access];
  return [
    command.toUpperCase(),
    `{"${command}": "${datasets[0]}", "filter": {${filterColumn ? `"${filterColumn}": ?` : ""}}}`,
  ];
}

function s3({ access, datasets }: Parts): Wording {
  const method = { read: "GET", update: "PUT", create: "PUT", delete: "DELETE" }[access];
  return [`${method} OBJECT`, `${method} /${datasets[0]}/part-?.csv`];
}
