import { idInKey } from "../../model/entities.ts";
import { entityListField, entityOf, entityType, seenFields } from "./entity.ts";
import { PolicyType } from "./refs.ts";

entityType(
  "policy",
  PolicyType,
  "A policy that was violated: one per policyId, or per name where a log has no id.",
  (t) => ({
    policyId: t.string({ nullable: true, description: "Its id in the log.", resolve: ({ key }) => idInKey(key) }),
    name: t.string({
      nullable: true,
      description: "Its name in its latest violation.",
      resolve: async (node, _args, context) => (await entityOf("policy", node, context)).name,
    }),
    ...seenFields(t, "policy"),
  }),
);

entityListField("policies", "policy", PolicyType, "The policies that were violated.");
