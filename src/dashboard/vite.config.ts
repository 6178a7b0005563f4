import { defineConfig } from "vite";

export default defineConfig({
  // Relative, so that the page also works below a proxy's path prefix.
  base: "./",
  build: {
    outDir: "../../dist/dashboard",
    emptyOutDir: true,
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    license: { fileName: "licenses.txt" },
    // The libraries' "use client" lines mean nothing in a page that has no server components.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
