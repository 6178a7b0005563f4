import type { Warning } from "../../graphql/execution/warnings.ts";
import { badInput } from "../../model/errors.ts";

/** Proxies refuse a response whose headers together pass about 4 KB. */
const MAX_WARNINGS_BYTES = 3000;

/** Only characters that are safe in a header and on every file system are allowed. */
export function readFileName(url: URL): string {
  const name = url.searchParams.get("filename") ?? "auditgraph";
  if (!/^\w[\w.,+@ -]{0,199}$/.test(name))
    throw badInput(
      "filename",
      name,
      "up to 200 ASCII letters, digits, spaces and _.,+@- that start with a letter or a digit",
    );
  return name.toLowerCase().endsWith(".csv") ? name : `${name}.csv`;
}

/** As many of the warnings as fit, as JSON in ASCII. */
function warningsHeader(warnings: Warning[]): string {
  let header = "[]";
  for (let count = 1; count <= warnings.length; count++) {
    const longer = JSON.stringify(warnings.slice(0, count)).replace(
      /[^ -~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    if (longer.length > MAX_WARNINGS_BYTES) break;
    header = longer;
  }
  return header;
}

export function csvHeaders(fileName: string, warnings: Warning[]): Record<string, string> {
  return {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": `attachment; filename="${fileName}"`,
    ...(warnings.length > 0 && { "x-warnings": warningsHeader(warnings) }),
  };
}
