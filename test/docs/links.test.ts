import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CODE_BLOCK, PAGES, ROOT } from "../cli/support/documents.ts";

const proseOf = (file: URL) => readFileSync(file, "utf8").replace(CODE_BLOCK, "");

/** As GitHub makes them: a repeated heading gets a number. */
function anchorsOf(file: URL): string[] {
  const slugs = [...proseOf(file).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier === 0 ? `#${slug}` : `#${slug}-${earlier}`;
  });
}

function linksOf(page: string): URL[] {
  const file = new URL(page, ROOT);
  const links = [...proseOf(file).matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => new URL(target, file));
  return links.filter(({ protocol }) => protocol === "file:");
}

const resolves = (link: URL) =>
  link.href.startsWith(ROOT.href) && existsSync(link) && (!link.hash || anchorsOf(link).includes(link.hash));
const fromRoot = (link: URL) => link.href.replace(ROOT.href, "");

test.for([...PAGES, "bench/README.md"])("every relative link in %s leads to a file and a heading", (page) => {
  const broken = linksOf(page).filter((link) => !resolves(link));
  expect(broken.map(fromRoot)).toEqual([]);
});

test("the README links to every page", () => {
  const linked = ["README.md", ...linksOf("README.md").map(fromRoot)];
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual([]);
});
