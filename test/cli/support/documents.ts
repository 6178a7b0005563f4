import { readdirSync, readFileSync } from "node:fs";

const ROOT = new URL("../../../", import.meta.url);

export const PAGES = [
  "README.md",
  ...readdirSync(new URL("docs", ROOT))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export function readPage(page: string): string {
  return readFileSync(new URL(page, ROOT), "utf8");
}

export function shellBlocks(markdown: string): string[] {
  return [...markdown.matchAll(/^ *```(?:sh|bash|shell)\n(.*?)^ *```/gms)].map(([, script]) => script);
}

/** The script's commands, each whole, however many lines its quotes or backslashes carry it over. */
export function commandsIn(script: string): string[] {
  const commands = script.match(/(?:'[^']*'|"[^"]*"|\\\n|#.*|[^\n])+/g) ?? [];
  return commands.map((command) => command.replaceAll("\\\n", " ").trim());
}
