// What drizzle-kit reads to write migrations. It takes only tables that are exported by name, and the dictionaries
// and rollups are made from lists.
const { dictionaryTables } = require("../src/store/tables/dictionaries.ts");
const { rollupTables } = require("../src/store/tables/rollups.ts");

module.exports = {
  ...require("../src/store/tables/index.ts"),
  ...Object.fromEntries([...Object.values(dictionaryTables), ...rollupTables.values()].entries()),
};
