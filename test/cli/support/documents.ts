import { readdirSync, readFileSync } from "node:fs";

export const ROOT = new URL("../../../", import.meta.url);

export const PAGES = [
  "README.md",
  ...readdirSync(new URL("docs", ROOT))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export function readPage(page: string): string {
  return readFileSync(new URL(page, ROOT), "utf8");
}

export const CODE_BLOCK = /^ *```(\w*)\n(.*?)^ *```/gms;

export function codeBlocks(markdown: string): { language: string; code: string; line: number }[] {
  return [...markdown.matchAll(CODE_BLOCK)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    line: markdown.slice(0, index).split("\n").length,
  }));
}

export function shellBlocks(markdown: string): string[] {
  return codeBlocks(markdown)
    .filter(({ language }) => /^(sh|bash|shell)$/.test(language))
    .map(({ code }) => code);
}

/** The script's commands, each whole, however many lines its quotes or backslashes carry it over. */
export function commandsIn(script: string): string[] {
  const commands = script.match(/(?:'[^']*'|"[^"]*"|\\\n|#.*|[^\n])+/g) ?? [];
  return commands.map((command) => command.replaceAll("\\\n", " ").trim());
}
