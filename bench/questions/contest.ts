import { readFileSync } from "node:fs";
import { quote } from "../duckdb/quote.ts";
import { type Question, TWENTY } from "./sets.ts";
import { type Domain, drawVariables } from "./variables.ts";

/** A question that both auditgraph and DuckDB can be asked. */
export interface Contest extends Question {
  description?: string;
  /** One run's variables, and the SQL that asks the same. Its values are literal, so that DuckDB skips row groups. */
  prepare(domain: Domain, run: number): { variables: object; statements: string[] };
}

const RANGED = "(FROM activities WHERE time >= $from::TIMESTAMP AND time < $to::TIMESTAMP)";

const STATEMENTS = new Map(
  readFileSync(new URL("../duckdb/questions.sql", import.meta.url), "utf8")
    .split("-- name: ")
    .slice(1)
    .map((block) => {
      const [name = "", ...lines] = block.split("\n");
      return [name, lines.join("\n").replaceAll("FROM ranged", `FROM ${RANGED}`).split(";").slice(0, -1)];
    }),
);

export const TWENTY_CONTESTS: Contest[] = TWENTY.map((question) => ({
  ...question,
  prepare(domain, run) {
    const variables = drawVariables(domain, question, run);
    const statements = STATEMENTS.get(question.name);
    if (!statements) throw new Error(`duckdb/questions.sql has no ${question.name}.`);
    const fill = (statement: string): string =>
      statement.replace(/\$(\w+)/g, (_, name) => quote(variables[name] ?? ""));
    return { variables, statements: statements.map(fill) };
  },
}));
