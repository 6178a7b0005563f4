// Joins tokens with spacing of its own, so that the statement's white space leaves no trace, and shortens lists.

/** An open pair of parentheses or brackets, or the rows after VALUES. */
interface BracketGroup {
  closer: ")" | "]" | null;
  /** The text up to and including the opener. */
  before: string;
  /** For a list whose length does not matter: its distinct items so far. */
  items: Set<string> | null;
}

// Comparing items reads them again at each level, so deeper lists are left as they are to keep the time linear.
const DEEPEST_SHORTENED_LIST = 16;

export class SqlWriter {
  /** The text since the innermost group opened, or since the last comma if that group is a list. */
  #text = "";
  #separator = "";
  #group: BracketGroup | undefined;
  readonly #outerGroups: (BracketGroup | undefined)[] = [];

  /** Whether this is directly inside a list. */
  get isInList(): boolean {
    return Boolean(this.#group?.items);
  }

  /** Whether this is after VALUES, and outside the parentheses of a row. */
  get isBetweenRows(): boolean {
    return this.#group?.closer === null;
  }

  write(token: string): void {
    // Adding to the text twice copies nothing, while joining two short strings first would copy both.
    this.#text = this.#text + this.#separator + token;
    this.#separator = " ";
  }

  /** Leaves out the space before the next token. */
  join(): void {
    this.#separator = "";
  }

  /** Undoes `join`. */
  separate(): void {
    if (this.#text !== "") this.#separator = " ";
  }

  comma(): void {
    if (this.#group?.items) {
      this.#group.items.add(this.#text);
      this.#text = "";
      this.#separator = "";
    } else {
      this.#text += ",";
      this.#separator = " ";
    }
  }

  open(opener: "(" | "[", isList: boolean): void {
    this.write(opener);
    this.#push(opener === "(" ? ")" : "]", isList);
  }

  openRows(): void {
    this.#text += " ";
    this.#push(null, true);
  }

  /** The open group turns out to hold a subquery, whose commas do not separate items. */
  keepLength(): void {
    if (this.#group?.items?.size === 0) this.#group.items = null;
  }

  close(closer: ")" | "]"): void {
    if (this.#group?.closer === closer) this.closeGroup();
    this.#text += closer;
    this.#separator = " ";
  }

  /** Ends the innermost group without writing its closer. */
  closeGroup(): void {
    if (!this.#group) return;
    const { before, items } = this.#group;
    if (items && this.#text !== "") items.add(this.#text);
    items?.delete("");
    this.#text = before + (items ? [...items].join(", ") || "?" : this.#text);
    this.#separator = " ";
    this.#group = this.#outerGroups.pop();
  }

  finish(): string {
    while (this.#group) this.closeGroup();
    return this.#text;
  }

  #push(closer: BracketGroup["closer"], isList: boolean): void {
    const items = isList && this.#outerGroups.length < DEEPEST_SHORTENED_LIST ? new Set<string>() : null;
    this.#outerGroups.push(this.#group);
    this.#group = { closer, before: this.#text, items };
    this.#text = "";
    this.#separator = "";
  }
}
