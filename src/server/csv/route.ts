import { validate } from "graphql";
import { schema } from "../../graphql/schema.ts";
import type { Store } from "../../store/store.ts";
import { admitOperation, contextOf } from "../graphql/operation.ts";
import { parseQuery } from "../graphql/parse-query.ts";
import { type Exchange, type Route, sendJson } from "../http/exchange.ts";
import { toRefusal } from "../http/to-refusal.ts";
import { writeChunk } from "../http/write-chunk.ts";
import { csvHeaders, readFileName } from "./headers.ts";
import { readParameters } from "./parameters.ts";
import { type CsvRows, queryRows } from "./query-rows.ts";
import { csvLines, toCsv } from "./to-csv.ts";

export function csvRoute(store: Store): Route {
  return {
    name: "csv",
    methods: ["GET", "POST"],
    scope: "read",
    async handle(exchange) {
      const { query, ...parameters } = await readParameters(exchange);
      const document = parseQuery(query, exchange.settings);
      const [invalid] = validate(schema, document);
      if (invalid) throw invalid;
      admitOperation(exchange, { document, ...parameters });
      await sendRows(
        exchange,
        queryRows({ source: document, ...parameters, context: () => contextOf(store, exchange) }),
      );
    },
    refuse({ request, response }, refusal) {
      // Spreadsheets and browsers ask for a password only when challenged. A script's fetch() should open no dialog.
      if (refusal.status === 401 && request.headers["sec-fetch-dest"] !== "empty") {
        response.setHeader("www-authenticate", 'Basic realm="auditgraph"');
      }
      sendJson(response, refusal.status, refusal);
    },
  };
}

async function sendRows(exchange: Exchange, rows: CsvRows): Promise<void> {
  const { response, url } = exchange;
  const fileName = readFileName(url);
  try {
    for await (const chunk of toCsv(rows, { listsAsText: url.searchParams.get("lists") === "text" })) {
      if (!response.headersSent) {
        response.writeHead(200, csvHeaders(fileName, rows.warnings));
        if (url.searchParams.get("bom") === "true") response.write("\uFEFF");
      }
      await writeChunk(exchange, chunk);
    }
    response.end();
  } catch (error) {
    if (!response.headersSent) throw error;
    // Status 200 has been sent. So the transfer is broken off for programs to notice, after a last line for people.
    const lastLine = csvLines([[`ERROR: this file is incomplete. ${toRefusal(error, exchange).message}`]]);
    response.write(lastLine, () => response.destroy());
  }
}
