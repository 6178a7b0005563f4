// Control characters, and the marks that reorder text or break lines.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Escapes line breaks and control characters, which a terminal would act on. JSON text keeps its value. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => NAMED[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join("\n");
}

/** Writes a message to standard error. Pass text from logs through `printable` first, so that it cannot add lines. */
export function say(message: string): void {
  const overProgressBar = process.stderr.isTTY ? "\r\x1b[K" : "";
  process.stderr.write(`${overProgressBar}${printableLines(message)}\n`);
}

/** Writes results to standard output, no faster than they are read. It stops quietly if the reader closes the pipe. */
export async function print(chunks: string | Iterable<string> | AsyncIterable<string>): Promise<void> {
  for await (const chunk of typeof chunks === "string" ? [`${chunks}\n`] : chunks) {
    const error = await write(process.stdout, chunk);
    if (error?.code === "EPIPE") return;
    if (error) throw new Error(`Cannot write to standard output: ${error.message}`);
  }
}

/** A terminal gets control characters as escapes. A file or a pipe gets the exact text. */
export function printCsv(chunks: AsyncIterable<string>): Promise<void> {
  async function* escaped(): AsyncIterable<string> {
    for await (const chunk of chunks) yield printableLines(chunk);
  }
  return print(process.stdout.isTTY ? escaped() : chunks);
}

export function printJson(value: unknown): Promise<void> {
  return print(printableLines(JSON.stringify(value, null, process.stdout.isTTY ? 2 : 0)));
}

export async function flush(): Promise<void> {
  await Promise.all([write(process.stdout, ""), write(process.stderr, "")]);
}

function write(stream: NodeJS.WriteStream, text: string): Promise<NodeJS.ErrnoException | null | undefined> {
  return new Promise((resolve) => stream.write(text, resolve));
}

// Each write's callback gets its error. Without a listener, the error event would also crash the process.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});
