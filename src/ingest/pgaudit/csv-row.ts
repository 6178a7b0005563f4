// PostgreSQL and pgAudit write one strict dialect of CSV. A general parser costs more for each row than the rest of
// the import does, and gives nothing of a row that was cut.
const QUOTE = 0x22;
const COMMA = 0x2c;

export interface ParsedCsvRow {
  cells: string[];
  /** `open`: the text ends inside the quotes of the last cell. `broken`: text follows a closing quote. */
  state: "complete" | "open" | "broken";
}

export function parseCsvRow(text: string, from = 0): ParsedCsvRow {
  const cells: string[] = [];
  for (let start = from; ; ) {
    let end: number;
    if (text.charCodeAt(start) === QUOTE) {
      const firstQuote = text.indexOf('"', start + 1);
      end = firstQuote;
      while (end >= 0 && text.charCodeAt(end + 1) === QUOTE) end = text.indexOf('"', end + 2);
      const quoted = text.slice(start + 1, end < 0 ? undefined : end);
      cells.push(end === firstQuote ? quoted : quoted.replaceAll('""', '"'));
      if (end < 0) return { cells, state: "open" };
      if (++end === text.length) return { cells, state: "complete" };
      if (text.charCodeAt(end) !== COMMA) return { cells, state: "broken" };
    } else {
      end = text.indexOf(",", start);
      cells.push(text.slice(start, end < 0 ? undefined : end));
      if (end < 0) return { cells, state: "complete" };
    }
    start = end + 1;
  }
}

/** Quotes where pgAudit does. */
export function csvCell(value: string): string {
  return /[,"\n\r]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}
