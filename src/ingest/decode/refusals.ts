const EXPORT_AGAIN = "export the logs again as JSON, or as CSV with the whole record in one column";
const unpackWith = (command: string): string => `unpack it first: ${command} FILE | auditgraph import -`;

/** Forms that cannot be read, by their first bytes in hexadecimal. The first match counts. */
const REFUSALS: [signature: RegExp, name: string, advice: string][] = [
  [
    new RegExp(`^504b0304.{52}(?:${hex("[Content_Types]", "_rels/", "docProps/", "xl/", "mimetype")})`),
    "a spreadsheet",
    EXPORT_AGAIN,
  ],
  [/^d0cf11e0/, "a spreadsheet", EXPORT_AGAIN],
  [/^504b(?:0304|0506|0708)/, "a zip archive", unpackWith("unzip -p")],
  [/^425a683[1-9]/, "bzip2", unpackWith("bzip2 -dc")],
  [/^fd377a585a/, "xz", unpackWith("xz -dc")],
  [/^04224d18/, "LZ4", unpackWith("lz4 -dc")],
  [/^ff060000734e61/, "Snappy", "unpack it first, or have the shipper use gzip or zstd"],
  [/^377abcaf/, "a 7-Zip archive", unpackWith("7z x -so")],
  [/^526172211a/, "a RAR archive", unpackWith("unrar p -inul")],
  [/^.{514}7573746172(?:00|202000)/, "a tar archive", "unpack it with tar -xf FILE, and import the folder"],
  [
    new RegExp(`^00.{6}0a06(?:${hex("stdout", "stderr")})10`),
    "a file of Docker's local logging driver",
    "let Docker print it: docker logs CONTAINER | auditgraph import -",
  ],
  [
    /^0[12]00000000.{6}(?:7b|3[0-9])/,
    "the raw log stream of Docker's API",
    "let Docker print it: docker logs CONTAINER | auditgraph import -",
  ],
  [
    new RegExp(`^${hex("LPKSHHRH")}`),
    "a file of systemd's journal",
    "let journalctl print it: journalctl --file FILE --all -o json | auditgraph import -",
  ],
  [new RegExp(`^${hex("Obj\x01")}`), "Avro", EXPORT_AGAIN],
  [/^4f5243(?:[01].|[89a-f].)/, "ORC", EXPORT_AGAIN],
  [new RegExp(`^${hex("SQLite format 3")}`), "an SQLite database", EXPORT_AGAIN],
  [new RegExp(`^${hex("ElfFile")}00`), "a Windows event log", EXPORT_AGAIN],
  [/^5041523115/, "Parquet", EXPORT_AGAIN],
  [/^255044462d/, "a PDF", EXPORT_AGAIN],
  [
    /^(?:fffe0000|0000feff|..000000..000000|000000..000000..)(?<!^0{16})/,
    "UTF-32",
    "convert it first: iconv -f UTF-32 -t UTF-8 FILE | auditgraph import -",
  ],
];

/** As many bytes as any signature needs. */
export const SIGNATURE_BYTES = 265;

/** If the file is in a form that cannot be read: its name, and what to do. */
export function findRefusal(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, SIGNATURE_BYTES);
  const refusal = REFUSALS.find(([signature]) => signature.test(start));
  return refusal && `this is ${refusal[1]}, which cannot be read; ${refusal[2]}`;
}

function hex(...names: string[]): string {
  return names.map((name) => Buffer.from(name).toString("hex")).join("|");
}
