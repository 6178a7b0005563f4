import { idInKey } from "../../model/entities.ts";
import { ApiError } from "../../model/errors.ts";
import { storable } from "../../model/values.ts";
import { findRepoByName } from "../../query/answers/entities.ts";
import { builder } from "../builder.ts";
import { entityListField, entityNode, entityOf, entityType, findNode, seenFields } from "./entity.ts";
import { RepoType } from "./refs.ts";

entityType(
  "repo",
  RepoType,
  "A database: one per repo.id, or per name where a log has no id. Its fields are those of its latest activity.",
  (t) => {
    const latest = (name: "name" | "type" | "host", description: string) =>
      t.string({
        nullable: true,
        description,
        resolve: async (node, _args, context) => (await entityOf("repo", node, context))[name],
      });
    return {
      repoId: t.string({ nullable: true, description: "Its id in the log.", resolve: ({ key }) => idInKey(key) }),
      name: latest("name", "What it is called now."),
      type: latest("type", "The kind of database, in lower case."),
      host: latest("host", "The database's host."),
      port: t.int({
        nullable: true,
        description: "The database's port.",
        resolve: async (node, _args, context) => {
          const { port } = await entityOf("repo", node, context);
          return port ? Number(port) : null;
        },
      }),
      ...seenFields(t, "repo"),
    };
  },
);

entityListField("repos", "repo", RepoType, "The databases seen in the logs.");

builder.queryField("repo", (t) =>
  t.field({
    type: RepoType,
    nullable: true,
    description: "By its id in the log or its latest name. Given both, both must match.",
    args: {
      repoId: t.arg.string({ description: "Its id in the log." }),
      name: t.arg.string({ description: "What it is called now." }),
    },
    resolve: async (_root, { repoId = null, name = null }, context) => {
      if (repoId !== null) {
        const node = await findNode("repo", `id:${repoId}`, context);
        return name === null || node?.entity?.name === name ? node : null;
      }
      if (name === null)
        throw new ApiError("BAD_USER_INPUT", "repo was given neither repoId nor name, but needs one of them.");
      const repo = await findRepoByName(context.reader, storable(name));
      return repo && entityNode("repo", repo.key, repo);
    },
  }),
);
