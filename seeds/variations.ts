import type { Repo } from "./estate.ts";
import type { Random } from "./random.ts";
import type { Template } from "./statements.ts";

type Variation = (read: Template, repo: Repo) => Partial<Template>;

const prepare: Variation = ({ text, statementType }) => {
  const preparedStatement = text.replace("?", "$1");
  return {
    statementType: "PREPARE",
    text: `PREPARE lookup AS ${preparedStatement}`,
    medianRecords: 0,
    details: { preparedStatement, preparedStatementType: statementType },
  };
};

const fetchFromCursor: Variation = ({ text, statementType }) => ({
  statementType: "FETCH",
  text: "FETCH 500 FROM report",
  details: { cursorStatement: text.replace("?", "$1"), cursorStatementType: statementType },
});

const getMore: Variation = ({ text, statementType, datasets }) => ({
  statementType: "GET MORE",
  text: `{"getMore": ?, "collection": "${datasets?.[0]}"}`,
  details: { baseStatement: text.replace("?", "1"), baseStatementType: statementType },
});

const callProcedure: Variation = (_, { area }) => ({
  statementType: "CALL",
  text: `CALL ${area}.monthly_report(?)`,
  details: { storedProcedureName: `${area}.monthly_report`, statementData: { argumentCount: 1 } },
});

const limitRows: Variation = ({ text }) => ({
  text: `${text} LIMIT 100`,
  details: { limit: { limit: 100, offset: 0 } },
});

const tooBig: Variation = () => ({ details: { error: "Request Too Big" } });

const SQL_VARIATIONS = [prepare, fetchFromCursor, callProcedure, limitRows, tooBig];

/** Turns a few reads into the rarer kinds of request, which have fields of their own. */
export function vary(random: Random, template: Template, repo: Repo): Template {
  if (template.access !== "read" || repo.type === "s3" || !random.chance(0.04)) return template;
  const variation = repo.type === "mongodb" ? getMore : random.pick(SQL_VARIATIONS);
  return { ...template, ...variation(template, repo) };
}
