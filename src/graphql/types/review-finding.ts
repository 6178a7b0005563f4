import { ApiError, badInput } from "../../model/errors.ts";
import { ALL_TIME } from "../../model/time.ts";
import { storable } from "../../model/values.ts";
import { findFinding } from "../../query/findings/stored-finding.ts";
import { addReview } from "../../store/findings/add-review.ts";
import { builder, decodeGlobalID } from "../builder.ts";
import { FindingType, findingsReader, instantOf, StatusEnum } from "./finding.ts";

const LONGEST_NOTE = 10_000;

builder.mutationType({
  description: "Changes. They are taken only by POST, and never from a page of another origin.",
  fields: (t) => ({
    reviewFinding: t.field({
      type: FindingType,
      nullable: true,
      description:
        "Needs the review scope. With `muteUntil`, the subject's later findings with no other kinds of signal are EXPECTED until then.",
      args: {
        id: t.arg.id({ required: true, description: "The finding's id." }),
        status: t.arg({ type: StatusEnum, required: true, description: "Its new status." }),
        note: t.arg.string({ description: "Why, in at most 10,000 characters." }),
        muteUntil: t.arg({ type: "DateTime", description: "A later review of the same finding replaces the mute." }),
      },
      resolve: async (_root, args, context) => {
        const { reviewer } = context;
        if (!reviewer) throw new ApiError("FORBIDDEN", "Reviewing a finding needs a token with the review scope.");
        const reader = findingsReader(context);
        const muteUntil = instantOf(args.muteUntil, reader);
        if (muteUntil !== null && (muteUntil < ALL_TIME.from || muteUntil > ALL_TIME.to))
          throw badInput("muteUntil", args.muteUntil, "in the years 1970 to 2200");
        if (args.note && args.note.length > LONGEST_NOTE)
          throw badInput("note", args.note, `at most ${LONGEST_NOTE} characters`);

        const { typename, id } = decodeGlobalID(`${args.id}`);
        const finding = typename === "Finding" ? await findFinding(reader, id) : null;
        if (!finding) throw badInput("id", args.id, "the id of a finding that is stored");
        const note = args.note ? storable(args.note) : null;
        const review = { time: reader.rules.now, by: reviewer.name, status: args.status, note, muteUntil };
        await addReview(reader.store, finding, review);
        await reader.renew();
        return findFinding(reader, id);
      },
    }),
  }),
});
