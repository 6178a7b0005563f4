import { defineConfig } from "drizzle-kit";

export default defineConfig({
  dialect: "postgresql",
  schema: "./scripts/drizzle-schema.cjs",
  out: "./drizzle",
  casing: "snake_case",
});
