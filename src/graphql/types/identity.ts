import { normalIdentity } from "../../model/entities.ts";
import { compareText } from "../../model/values.ts";
import { builder } from "../builder.ts";
import { entityListField, entityNode, entityOf, entityType, findNode, seenFields, seenValues } from "./entity.ts";
import { IdentityType, RepoType } from "./refs.ts";

const sorted = (values: string[]): string[] => [...new Set(values)].sort(compareText);

const compareNames = (a: string | null, b: string | null): number =>
  a === null || b === null ? Number(a === null) - Number(b === null) : compareText(a, b);

entityType("identity", IdentityType, "A person or an account seen in the logs.", (t) => ({
  name: t.exposeString("key", {
    description: "endUserEmail, else endUser, else repoUser. Email addresses are in lower case.",
  }),
  kind: t.string({
    description: "person if any of its activities names an end user, else account.",
    resolve: async (node, _args, context) =>
      (await seenValues(node, "identityKind", context)).includes("person") ? "person" : "account",
  }),
  groups: t.stringList({
    description: "Every group and userGroups value that it was logged with.",
    resolve: async (node, _args, context) =>
      sorted((await Promise.all([seenValues(node, "group", context), seenValues(node, "userGroup", context)])).flat()),
  }),
  repoUsers: t.stringList({
    description: "Every database account that it used.",
    resolve: async (node, _args, context) => sorted(await seenValues(node, "repoUser", context)),
  }),
  repos: t.field({
    type: [RepoType],
    description: "Every repo that it has an activity at, by name.",
    resolve: async (node, _args, context) => {
      const keys = sorted(await seenValues(node, "repoKey", context));
      const repos = await Promise.all(keys.map((key) => entityOf("repo", entityNode("repo", key), context)));
      return repos.sort((a, b) => compareNames(a.name, b.name)).map((repo) => entityNode("repo", repo.key, repo));
    },
  }),
  ...seenFields(t, "identity"),
}));

entityListField("identities", "identity", IdentityType, "The people and accounts seen in the logs.");

builder.queryField("identity", (t) =>
  t.field({
    type: IdentityType,
    nullable: true,
    description: "One identity, or null if it has no activity.",
    args: {
      name: t.arg.string({ required: true, description: "Its name. An email address may be in any letter case." }),
    },
    resolve: (_root, { name }, context) => findNode("identity", normalIdentity(name), context),
  }),
);
