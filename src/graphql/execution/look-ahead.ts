// Reads from a query which figures its Stats will need, so that one statement computes those and no others.
import type { GraphQLResolveInfo } from "graphql";
import { DIMENSIONS, type DimensionName } from "../../query/vocabulary/dimensions.ts";
import { type Figure, NUMBER_FIELDS, type NumberColumn, type NumberField } from "../../query/vocabulary/measures.ts";
import type { Rules } from "../../query/vocabulary/rules.ts";
import { type Selected, selectedInside } from "./selection.ts";

function figuresOfSummary(column: NumberColumn, field: string): Figure[] {
  const figures: Record<string, Figure[]> = {
    sum: [`${column}Sum`],
    avg: [`${column}Sum`, `${column}Count`],
    min: [`${column}Min`],
    max: [`${column}Max`],
    percentile: [`histogram:${column}`, `${column}Min`, `${column}Max`],
  };
  return figures[field] ?? [];
}

function figuresOf(fields: Selected[], rules: Rules): Figure[] {
  const figures = fields.flatMap(({ name, args, children }): Figure[] => {
    if (name in NUMBER_FIELDS)
      return children.flatMap((child) => figuresOfSummary(NUMBER_FIELDS[name as NumberField], child.name));
    // A metric is read by its own resolver.
    if (name === "value") return [];
    if (name !== "distinct") return [name as Figure];
    // These two are left out here, so that the field's own resolver reports why they are refused.
    const { source, isRestricted } = DIMENSIONS[args.of as DimensionName];
    return source === "clock" || (isRestricted && !rules.canReadStatements)
      ? []
      : [`distinct:${args.of as DimensionName}`];
  });
  return [...new Set(figures)].sort();
}

/** The figures that the field being resolved needs, which is of type Stats. */
export function figuresOfStats(info: GraphQLResolveInfo, rules: Rules): Figure[] {
  return figuresOf(selectedInside(info), rules);
}

/** The figures that a list of slices needs for those `stats` that have neither a filter nor a shift. */
export function figuresOfSlices(info: GraphQLResolveInfo, rules: Rules): Figure[] {
  const own = selectedInside(info).filter(({ name, args }) => name === "stats" && !args.filter && !args.shift);
  return figuresOf(
    own.flatMap(({ children }) => children),
    rules,
  );
}
