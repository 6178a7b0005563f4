import { readFileSync } from "node:fs";

export interface Question {
  name: string;
  source: string;
}

export function readQuestions(file: URL): Question[] {
  const operations = readFileSync(file, "utf8").matchAll(/^query (\w+).*?^}/gms);
  return [...operations].map(([source, name = ""]) => ({ name, source }));
}

export const TWENTY = readQuestions(new URL("../questions.graphql", import.meta.url));
